using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Format1;

/// <summary>Reads by how much coefficients pass two: a symbol from the table of their size class, and raw low bits.</summary>
internal static unsafe class Magnitudes
{
    /// <summary>Multiplies the sign in each of the lanes by its magnitude.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Read<T>(ref RangeDecoder shared, AdaptiveRun run, AdaptiveStatistics statistics, int channel, ulong lanes)
        where T : struct, IFloats<T>
    {
        RangeDecoder decoder = shared;
        SymbolTables tables = statistics.Magnitudes(channel);
        for (; lanes != 0; lanes &= lanes - 1)
        {
            nint lane = (nint)ulong.TrailingZeroCount(lanes);
            int size = float.ConvertToIntegerNative<int>(run.Sizes[lane]), shift = AdaptiveStatistics.Shift(size);
            float* edges = tables[size];
            int symbol = decoder.NearSymbol(SymbolTables.FirstEdges<T>(edges, statistics.EdgeScratch), 1), excess;
            symbol = symbol >= 0 ? symbol : decoder.Symbol<T>(edges);
            statistics.Learn<T>(edges, symbol);
            if (symbol == SymbolTables.Edges)
            {
                (decoder, excess) = RangeCodes.Golomb(decoder, shift + 3);
                excess = Math.Min(excess + (symbol << shift), Codes.LargestIndex - 2);
            }
            else
            {
                excess = shift == 0 ? symbol : (symbol << shift) + decoder.Bits(shift, 0);
            }

            run.Indices[lane] *= excess + 2;
        }

        shared = decoder;
    }
}
