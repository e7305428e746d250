using WaveletCodec.Jpeg2000.Blocks;
using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Packets;

/// <summary>Reads packet headers (T.800 B.10, T.814 B.3): which code-blocks a packet adds to, with how many passes and bytes.</summary>
internal sealed class PacketHeader(HeaderReader bits, Budget? budget)
{
    // 37 bit-planes and a region of interest raised by 255.
    private const int MostPlanes = 292;

    /// <summary>What the latest packet's body holds, in order.</summary>
    public List<Entry> Entries { get; } = [];

    public void Read(Packet packet)
    {
        Entries.Clear();
        if (bits.Flag())
        {
            (Level level, long number) = (packet.Level, packet.Level.PrecinctGrid.IndexOf(packet.X, packet.Y));
            if (!level.Precincts.TryGetValue(number, out PrecinctBand[]? bands))
            {
                level.Precincts[number] = bands = PrecinctBand.Of(level, packet.X, packet.Y, budget);
            }

            for (int slot = 0; slot < bands.Length; slot++)
            {
                ReadBand(bands[slot], level.Bands[slot], packet.Layer);
            }
        }

        bits.Finish();
        bits.Skip(Marker.EndOfPacketHeader, 2);
    }

    private static DamagedFileException Damaged(string what) => Faults.Damaged($"a packet gives a code-block {what}", isRecoverable: true);

    private void ReadBand(PrecinctBand precinct, Band band, int layer)
    {
        for (int y = 0, width = precinct.Grid.Width; y < precinct.Grid.Height; y++)
        {
            // Squares that the tag tree rules out are passed by, so the time goes with the header's length and not with the precinct's size.
            int idleRows = int.MaxValue;
            for (int x = 0; x < width; x++)
            {
                ref CodeBlock block = ref precinct.Blocks[(y * width) + x];
                int first = block.Passes > 0 ? 0 : precinct.Inclusion.Code(bits, x, y, layer + 1), skipped = first < 0 ? (1 << ~first) - 1 : 0;
                if (first >= 0 && (block.Passes == 0 || bits.Flag()))
                {
                    if (block.Passes == 0)
                    {
                        int zeros = precinct.ZeroPlanes.Code(bits, x, y, MostPlanes);
                        block.ZeroPlanes = zeros >= 0 ? (short)zeros : throw Damaged("too many empty bit-planes");
                    }

                    bool isWanted = band.WantedBlocks.Contains(precinct.Grid.Left + x, precinct.Grid.Top + y);
                    ReadBlock(ref block, band.Level.Component.Style.BlockStyle, new(isWanted ? precinct : null, (y * width) + x, 0, 0, 0));
                }

                (x, idleRows) = (x | skipped, Math.Min(idleRows, skipped));
            }

            y |= idleRows & 0xFFFF;
        }
    }

    private void ReadBlock(ref CodeBlock block, BlockStyle style, Entry entry)
    {
        int end = block.Passes + bits.PassCount();
        if (end > 3 * MostPlanes)
        {
            throw Damaged("too many passes");
        }

        while (bits.Flag())
        {
            block.ExtraLengthBits += block.ExtraLengthBits < 32 ? (byte)1 : throw Damaged("too many bytes");
        }

        block.Coder = style.HasFlag(BlockStyle.HighThroughput) ? block.Coder : BlockCoder.Classic;
        while (block.Passes < end)
        {
            long length;
            int passes;
            if (block.Coder == BlockCoder.Unknown)
            {
                (passes, length) = ReadFirstBytes(ref block, end - block.Passes, style.HasFlag(BlockStyle.Mixed));
            }
            else
            {
                // A high-throughput cleanup pass has a segment of its own, and the two refinement passes share one.
                int segmentEnd = block.Coder == BlockCoder.Classic ? PassKinds.SegmentEnd(block.Passes, style) : block.Passes + (block.Passes % 3 == 1 ? 2 : 1);
                passes = Math.Min(end, segmentEnd) - block.Passes;
                length = bits.Number(block.LengthBits(passes));
            }

            Entries.Add(entry with { FirstPass = block.Passes, Passes = passes, Length = length <= int.MaxValue ? (int)length : throw Damaged("too many bytes") });
            block.Passes += passes;
        }
    }

    // The first bytes of a Part 15 block end with the packet's last cleanup pass. If there are none, or if the block turns out to be
    // a Part 1 block, the length covers all of the packet's passes, and so may have more bits.
    private (int Passes, long Length) ReadFirstBytes(ref CodeBlock block, int passes, bool isMixed)
    {
        int toCleanup = passes - ((block.Passes + passes - 1) % 3), width = toCleanup > 0 ? block.LengthBits(toCleanup) : 0;
        long length = bits.Number(width);
        if (length > 0 && (!isMixed || (block.ExtraLengthBits > 0 && length > 1 && length >> (width - 1) == 0)))
        {
            block.Coder = BlockCoder.HighThroughput;
            return (toCleanup, length);
        }

        int more = block.LengthBits(passes) - width;
        length = (length << more) | bits.Number(more);
        block.Coder = length == 0 ? BlockCoder.Unknown : isMixed ? BlockCoder.Classic : throw Damaged("bytes for placeholder passes");
        return (passes, length);
    }

    /// <summary>Passes of a block, which has no precinct here if it is not wanted.</summary>
    internal readonly record struct Entry(PrecinctBand? Precinct, int Block, int FirstPass, int Passes, int Length);
}
