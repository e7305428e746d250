using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Learned;

/// <summary>
/// Codes a run's indices under their predicted distributions. The edges near the mean are computed for all at once, and a whole
/// table only for the few indices that fall outside those.
/// </summary>
internal sealed unsafe class IndexCoder(Arena arena, Prediction prediction)
{
    private const int Stride = FeatureKernel.Stride, Centres = (SymbolTables.NearSymbols + 1) * Stride, Shifts = Centres + Stride;

    // Rows of near edges, and then one of centres and one of shifts.
    private readonly int* bins = arena.Allocate<int>(Shifts + Stride);
    private readonly SymbolTables table = new(arena, 1);

    /// <summary>An encoder takes the indices, and a decoder fills them.</summary>
    public void Code<TCoder, T>(ref TCoder coder, float* halfSteps, float* indices, int count)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
        PlaceBins<T>(halfSteps, count);
        for (int lane = 0; (lane = CodeNear(ref coder, bins, indices, lane, count)) < count; lane++)
        {
            indices[lane] = CodeFar<TCoder, T>(ref coder, lane, halfSteps[lane], float.ConvertToIntegerNative<int>(indices[lane]));
        }
    }

    /// <summary>Goes on until an index is not near, and returns its lane.</summary>
    [MethodImpl(Kernel.Hot)]
    private static int CodeNear<TCoder>(ref TCoder shared, int* bins, float* indices, nint lane, nint count)
        where TCoder : struct, IRangeCoder
    {
        TCoder coder = shared;
        for (; lane < count; lane++)
        {
            int index = TCoder.IsEncoder ? float.ConvertToIntegerNative<int>(indices[lane]) : 0;
            if (!IndexBins.TryCodeNear(ref coder, bins + lane, Stride, bins[lane + Centres], bins[lane + Shifts], ref index))
            {
                break;
            }

            indices[lane] = index;
        }

        shared = coder;
        return (int)lane;
    }

    [MethodImpl(Kernel.Hot)]
    private void PlaceBins<T>(float* halfSteps, int count)
        where T : struct, IFloats<T>
    {
        for (int lane = 0; lane < count; lane += T.Count)
        {
            T mean = T.Load(prediction.Mean + lane), halfStep = T.Load(halfSteps + lane);
            T deadZone = T.IfLess(0f, halfStep, T.Load(prediction.DeadZone(1) + lane), T.Load(prediction.DeadZone(0) + lane));
            var (shift, width, centre) = IndexBins.Place(mean, T.Load(prediction.LogScale + lane));
            centre.Store(bins + Centres + lane);
            shift.Store(bins + Shifts + lane);
            var mixture = new Mixture<T>(mean, T.Load(prediction.NarrowSlope + lane), T.Load(prediction.WideSlope + lane), T.Load(prediction.WideWeight + lane));
            IndexBins.FillNearEdges(bins + lane, Stride, mixture, centre, width, halfStep, deadZone);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private int CodeFar<TCoder, T>(ref TCoder coder, int lane, float halfStep, int index)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
        int centre = bins[Centres + lane], shift = bins[Shifts + lane];
        var mixture = new Mixture<T>(prediction.Mean[lane], prediction.NarrowSlope[lane], prediction.WideSlope[lane], prediction.WideWeight[lane]);
        IndexBins.FillTable<T>(table[0], mixture, centre, 1 << shift, halfStep, prediction.DeadZone(halfStep > 0 ? 1 : 0)[lane]);
        return IndexBins.Code<TCoder, T>(ref coder, table[0], centre, shift, index);
    }
}
