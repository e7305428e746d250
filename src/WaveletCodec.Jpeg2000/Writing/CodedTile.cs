using System.Runtime.InteropServices;
using WaveletCodec.Container;
using WaveletCodec.Jpeg2000.Boxes;
using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Jpeg2000.Packets;

namespace WaveletCodec.Jpeg2000.Writing;

/// <summary>All blocks of an image at one step, and the file that they make with the layers that their parts have now.</summary>
internal sealed class CodedTile(EncodePlan plan, StepTable[] steps) : IDisposable
{
    private readonly Dictionary<(int Component, int Band), WrittenBlock?[]> bands = [];
    private PacketWriter? packets;
    private Tile? tile;
    private byte[] head = [];

    public Spool Spool { get; } = new();

    public IEnumerable<WrittenBlock> Blocks => bands.Values.SelectMany(blocks => blocks).OfType<WrittenBlock>();

    /// <summary>The whole file's size, as of the latest <see cref="Arrange"/>.</summary>
    public long Length { get; private set; }

    public Jpeg2000FileInfo Info => new(plan.Canvas, tile!.Parameters, plan.Boxes.Length == 0 ? Wrapper.Bare() : Wrapper.Read(new(head), plan.Options.Limits with { MaxMetadataBytes = int.MaxValue }), Length);

    public WrittenBlock?[] Add(Band band) => bands[(band.Level.Component.Index, band.Number)] = new WrittenBlock?[band.WantedBlocks.Width * band.WantedBlocks.Height];

    /// <summary>Makes the headers, and returns the file's size.</summary>
    public long Arrange()
    {
        // The fewest guard bits that leave room for every magnitude (T.800, E-2).
        int guardBits = bands.Max(band => 1 + Math.Max(0, (band.Value.Max(block => block?.MagnitudeBits) ?? 0) - steps[band.Key.Component].Steps[band.Key.Band].Exponent));
        tile ??= plan.MakeTile(Array.ConvertAll(steps, table => table with { GuardBits = guardBits }));
        packets = new(tile, (band, x, y) => bands[(band.Level.Component.Index, band.Number)][band.WantedBlocks.IndexOf(x, y)]);
        List<byte> headers = CodestreamWriter.Headers(plan.Canvas, tile.Parameters, plan.HasPrecincts ? packets.Packets.Select(packet => packet.Length) : [], packets.Length);
        long rest = packets.Length + CodestreamWriter.End.Length;
        head = [.. plan.Boxes, .. plan.Boxes.Length == 0 ? [] : Box.Start([], "jp2c", headers.Count + rest), .. headers];
        return Length = head.Length + rest;
    }

    public void WriteTo(Action<ReadOnlySpan<byte>> write, CancellationToken cancellation)
    {
        // No block has more bytes than this, and it is worth a system call.
        byte[] buffer = new byte[1 << 19];
        int used = 0, header = 0, body = 0;
        Span<byte> Room(int length)
        {
            if (used + length > buffer.Length)
            {
                cancellation.ThrowIfCancellationRequested();
                write(buffer.AsSpan(0, used));
                used = 0;
            }

            return buffer.AsSpan((used += length) - length, length);
        }

        write(head);
        foreach (var (headerLength, bodies, _) in packets!.Packets)
        {
            CollectionsMarshal.AsSpan(packets.Headers).Slice(header, headerLength).CopyTo(Room(headerLength));
            foreach (Extent bytes in CollectionsMarshal.AsSpan(packets.Bodies).Slice(body, bodies))
            {
                Spool.Read(bytes.Start, Room((int)bytes.Length));
            }

            (header, body) = (header + headerLength, body + bodies);
        }

        CodestreamWriter.End.CopyTo(Room(CodestreamWriter.End.Length));
        write(buffer.AsSpan(0, used));
    }

    public void Dispose() => Spool.Dispose();
}
