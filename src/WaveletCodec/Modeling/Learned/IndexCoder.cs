using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Learned;

/// <summary>
/// Codes a run's indices as <see cref="IndexBins.Code"/> would, with few whole tables. The likely edges are computed for all
/// coefficients at once: by an encoder the two of the symbol that it has, and by a decoder those near the mean.
/// </summary>
internal sealed unsafe class IndexCoder(Arena arena, Prediction prediction)
{
    private const int Stride = FeatureKernel.Stride, Centres = (SymbolTables.NearSymbols + 1) * Stride, Shifts = Centres + Stride, Symbols = Shifts + Stride;

    // Rows of edges, and then one each of centres, shifts and an encoder's symbols.
    private readonly int* bins = arena.Allocate<int>(Symbols + Stride);

    // An encoder's symbols, and the places of their lower and upper edges.
    private readonly float* chosen = arena.Allocate<float>(3 * Stride);
    private readonly SymbolTables table = new(arena, 1);

    /// <summary>An encoder takes the indices, and a decoder fills them.</summary>
    public void Code<TCoder, T>(ref TCoder coder, float* halfSteps, float* indices, int count)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
        PlaceBins<T>(count);
        if (TCoder.IsEncoder)
        {
            ChooseSymbols(indices, count);
        }

        FillEdges<TCoder, T>(halfSteps, count);
        for (int lane = 0; (lane = CodeLikely(ref coder, bins, indices, lane, count)) < count; lane++)
        {
            indices[lane] = CodeByTable<TCoder, T>(ref coder, lane, halfSteps[lane], float.ConvertToIntegerNative<int>(indices[lane]));
        }
    }

    /// <summary>Goes on until an index has no edges ready, and returns its lane.</summary>
    [MethodImpl(Kernel.Hot)]
    private static int CodeLikely<TCoder>(ref TCoder shared, int* bins, float* indices, nint lane, nint count)
        where TCoder : struct, IRangeCoder
    {
        TCoder coder = shared;
        for (; lane < count; lane++)
        {
            int centre = bins[lane + Centres], shift = bins[lane + Shifts];
            if (TCoder.IsEncoder)
            {
                int symbol = bins[lane + Symbols];
                if (IndexBins.IsTail(symbol))
                {
                    break;
                }

                coder.NearSymbol(bins + lane, Stride, 0);
                coder.Bits(IndexBins.BinBits[symbol] + shift, float.ConvertToIntegerNative<int>(indices[lane]) - centre - (IndexBins.BinStarts[symbol] << shift));
            }
            else
            {
                int near = coder.NearSymbol(bins + lane, Stride, 0), start = centre + ((near - (SymbolTables.NearSymbols / 2)) << shift);
                if (near < 0)
                {
                    break;
                }

                indices[lane] = shift == 0 ? start : start + coder.Bits(shift, 0);
            }
        }

        shared = coder;
        return (int)lane;
    }

    [MethodImpl(Kernel.Hot)]
    private void PlaceBins<T>(int count)
        where T : struct, IFloats<T>
    {
        for (int lane = 0; lane < count; lane += T.Count)
        {
            var (shift, _, centre) = IndexBins.Place(T.Load(prediction.Mean + lane), T.Load(prediction.LogScale + lane));
            centre.Store(bins + Centres + lane);
            shift.Store(bins + Shifts + lane);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void ChooseSymbols(float* indices, int count)
    {
        for (nint lane = 0; lane < count; lane++)
        {
            int symbol = bins[lane + Symbols] = IndexBins.SymbolOf(float.ConvertToIntegerNative<int>(indices[lane]), bins[lane + Centres], bins[lane + Shifts]);
            (chosen[lane], chosen[lane + Stride], chosen[lane + (2 * Stride)]) = (symbol, IndexBins.BinStarts[symbol], IndexBins.BinStarts[symbol + 1]);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void FillEdges<TCoder, T>(float* halfSteps, int count)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
        for (int lane = 0; lane < count; lane += T.Count)
        {
            T mean = T.Load(prediction.Mean + lane), halfStep = T.Load(halfSteps + lane);
            T deadZone = T.IfLess(0f, halfStep, T.Load(prediction.DeadZone(1) + lane), T.Load(prediction.DeadZone(0) + lane));
            var (_, width, centre) = IndexBins.Place(mean, T.Load(prediction.LogScale + lane));
            var mixture = new Mixture<T>(mean, T.Load(prediction.NarrowSlope + lane), T.Load(prediction.WideSlope + lane), T.Load(prediction.WideWeight + lane));
            T number = TCoder.IsEncoder ? T.Load(chosen + lane) - 1f : SymbolTables.FirstNearSymbol - 1f;
            for (int row = 0; row <= (TCoder.IsEncoder ? 1 : SymbolTables.NearSymbols); row++, number += 1f)
            {
                T place = TCoder.IsEncoder ? T.Load(chosen + ((row + 1) * Stride) + lane) : IndexBins.BinStarts[SymbolTables.FirstNearSymbol + row];
                IndexBins.Edge(number, place, mixture, centre, width, halfStep, deadZone).Store(bins + (row * Stride) + lane);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private int CodeByTable<TCoder, T>(ref TCoder coder, int lane, float halfStep, int index)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
        int centre = bins[Centres + lane], shift = bins[Shifts + lane];
        var mixture = new Mixture<T>(prediction.Mean[lane], prediction.NarrowSlope[lane], prediction.WideSlope[lane], prediction.WideWeight[lane]);
        IndexBins.FillTable<T>(table[0], mixture, centre, 1 << shift, halfStep, prediction.DeadZone(halfStep > 0 ? 1 : 0)[lane]);
        return IndexBins.Code<TCoder, T>(ref coder, table[0], centre, shift, index);
    }
}
