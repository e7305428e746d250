using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Packets;

/// <summary>What an encoder has for a code-block.</summary>
internal interface IBlockLayers
{
    /// <summary>How many of its bit-planes are coded.</summary>
    int Planes { get; }

    /// <summary>Where its bytes wait.</summary>
    long Position { get; }

    /// <summary>The passes and bytes in the first so many layers.</summary>
    (int Passes, int Length) Through(int layers);
}

/// <summary>Lays out a tile's packets (T.800, B.9 and B.10). Each block has one codeword segment.</summary>
internal sealed class PacketWriter
{
    private readonly Func<Band, long, long, IBlockLayers?> blocks;
    private readonly HeaderWriter bits;
    private readonly int layers;

    public PacketWriter(Tile tile, Func<Band, long, long, IBlockLayers?> blocks)
    {
        (this.blocks, bits, layers) = (blocks, new(Headers), tile.Parameters.TileStyle.Layers);
        foreach (Packet packet in PacketSequence.Of(tile))
        {
            (Level level, long number, int start) = (packet.Level, packet.Level.PrecinctGrid.IndexOf(packet.X, packet.Y), Headers.Count);
            PrecinctBand[] bands = packet.Layer > 0 ? level.Precincts[number] : level.Precincts[number] = Start(packet, tile.Budget);
            (int firstBody, long before) = (Bodies.Count, Length);
            if (bits.Flag(Array.Exists(level.Bands, band => Places(bands[band.Slot]).Any(place => IsAdded(band, place.X, place.Y, packet.Layer)))))
            {
                Array.ForEach(level.Bands, band => WriteBand(bands[band.Slot], band, packet.Layer));
            }

            bits.Finish();
            Length += Headers.Count - start;
            Packets.Add((Headers.Count - start, Bodies.Count - firstBody, Length - before));
        }
    }

    /// <summary>All headers, one after another.</summary>
    public List<byte> Headers { get; } = [];

    /// <summary>The blocks' bytes, in the order of the packets.</summary>
    public List<Extent> Bodies { get; } = [];

    /// <summary>For each packet: its share of both lists, and all its bytes.</summary>
    public List<(int Header, int Bodies, long Length)> Packets { get; } = [];

    public long Length { get; private set; }

    private static IEnumerable<(long X, long Y, int Column, int Row)> Places(PrecinctBand precinct)
    {
        for (int index = 0; index < precinct.Blocks.Length; index++)
        {
            (int row, int column) = Math.DivRem(index, precinct.Grid.Width);
            yield return (precinct.Grid.Left + column, precinct.Grid.Top + row, column, row);
        }
    }

    private bool IsAdded(Band band, long x, long y, int layer) => blocks(band, x, y) is { } block && block.Through(layer + 1).Passes > block.Through(layer).Passes;

    private PrecinctBand[] Start(Packet packet, Budget? budget)
    {
        PrecinctBand[] bands = PrecinctBand.Of(packet.Level, packet.X, packet.Y, budget);
        foreach (Band band in packet.Level.Bands)
        {
            foreach (var (x, y, column, row) in Places(bands[band.Slot]))
            {
                int first = 0;
                for (; first < layers && !IsAdded(band, x, y, first); first++)
                {
                }

                if (first < layers)
                {
                    bands[band.Slot].Inclusion.Set(column, row, first);
                    bands[band.Slot].ZeroPlanes.Set(column, row, packet.Level.Component.Quantization.Planes(band.Number) - blocks(band, x, y)!.Planes);
                }
            }
        }

        return bands;
    }

    private void WriteBand(PrecinctBand precinct, Band band, int layer)
    {
        foreach (var (x, y, column, row) in Places(precinct))
        {
            ref CodeBlock state = ref precinct.Blocks[precinct.Grid.IndexOf(x, y)];
            if (state.Passes > 0 ? !bits.Flag(IsAdded(band, x, y, layer)) : precinct.Inclusion.Code(bits, column, row, layer + 1) < 0)
            {
                continue;
            }

            if (state.Passes == 0)
            {
                precinct.ZeroPlanes.Code(bits, column, row, int.MaxValue);
            }

            IBlockLayers block = blocks(band, x, y)!;
            (int start, (int passes, int end)) = (block.Through(layer).Length, block.Through(layer + 1));
            int added = bits.PassCount(passes - state.Passes);
            while (bits.Flag((end - start) >> state.LengthBits(added) != 0))
            {
                state.ExtraLengthBits++;
            }

            bits.Number(state.LengthBits(added), end - start);
            state.Passes = passes;
            Bodies.Add(new(block.Position + start, block.Position + end));
            Length += end - start;
        }
    }
}
