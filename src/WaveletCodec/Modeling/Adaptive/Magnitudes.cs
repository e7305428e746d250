using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Adaptive;

/// <summary>Codes by how much coefficients pass two: a symbol from the table of their size class, and raw low bits.</summary>
internal static unsafe class Magnitudes
{
    /// <summary>A decoder multiplies the sign in each of the lanes by its magnitude.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Code<TCoder, T>(ref TCoder shared, AdaptiveRun run, AdaptiveStatistics statistics, int channel, ulong lanes)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
        TCoder coder = shared;
        SymbolTables tables = statistics.Magnitudes(channel);
        for (; lanes != 0; lanes &= lanes - 1)
        {
            nint lane = (nint)ulong.TrailingZeroCount(lanes);
            int index = TCoder.IsEncoder ? run.Indices[lane] : 0;
            int size = float.ConvertToIntegerNative<int>(run.Sizes[lane]), shift = AdaptiveStatistics.Shift(size);
            int excess = (index ^ (index >> 31)) - (index >> 31) - 2;
            float* edges = tables[size];
            int symbol = TCoder.IsEncoder ? -1 : coder.NearSymbol(SymbolTables.FirstEdges<T>(edges, statistics.EdgeScratch), 1, 0);
            symbol = symbol >= 0 ? symbol : coder.Symbol<T>(edges, Math.Min(excess >> shift, SymbolTables.Edges));
            statistics.Learn<T>(edges, symbol);
            if (symbol == SymbolTables.Edges)
            {
                (coder, excess) = Codes.Golomb(coder, shift + 3, excess - (symbol << shift));
                excess = Math.Min(excess + (symbol << shift), Codes.LargestIndex - 2);
            }
            else
            {
                excess = shift == 0 ? symbol : (symbol << shift) + coder.Bits(shift, excess - (symbol << shift));
            }

            if (!TCoder.IsEncoder)
            {
                run.Indices[lane] *= excess + 2;
            }
        }

        shared = coder;
    }
}
