using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Format1;

/// <summary>Reads a run's indices as <see cref="IndexBins.Read"/> would, with few whole tables. The edges near the mean are computed for all coefficients at once.</summary>
internal sealed unsafe class IndexReader(Arena arena, Prediction prediction)
{
    private const int Stride = FeatureKernel.Stride, Centres = (SymbolTables.NearSymbols + 1) * Stride, Shifts = Centres + Stride;

    // Rows of edges, and then one each of centres and shifts.
    private readonly int* bins = arena.Allocate<int>(Shifts + Stride);
    private readonly SymbolTables table = new(arena, 1);

    public void Read<T>(ref RangeDecoder decoder, float* halfSteps, float* indices, int count)
        where T : struct, IFloats<T>
    {
        PlaceBins<T>(count);
        FillEdges<T>(halfSteps, count);
        for (int lane = 0; (lane = ReadLikely(ref decoder, bins, indices, lane, count)) < count; lane++)
        {
            indices[lane] = ReadByTable<T>(ref decoder, lane, halfSteps[lane]);
        }
    }

    /// <summary>Goes on until an index has no edges ready, and returns its lane.</summary>
    [MethodImpl(Kernel.Hot)]
    private static int ReadLikely(ref RangeDecoder shared, int* bins, float* indices, nint lane, nint count)
    {
        RangeDecoder decoder = shared;
        for (; lane < count; lane++)
        {
            int centre = bins[lane + Centres], shift = bins[lane + Shifts];
            int near = decoder.NearSymbol(bins + lane, Stride), start = centre + ((near - (SymbolTables.NearSymbols / 2)) << shift);
            if (near < 0)
            {
                break;
            }

            indices[lane] = shift == 0 ? start : start + decoder.Bits(shift, 0);
        }

        shared = decoder;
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
    private void FillEdges<T>(float* halfSteps, int count)
        where T : struct, IFloats<T>
    {
        for (int lane = 0; lane < count; lane += T.Count)
        {
            T mean = T.Load(prediction.Mean + lane), halfStep = T.Load(halfSteps + lane);
            T deadZone = T.IfLess(0f, halfStep, T.Load(prediction.DeadZone(1) + lane), T.Load(prediction.DeadZone(0) + lane));
            var (_, width, centre) = IndexBins.Place(mean, T.Load(prediction.LogScale + lane));
            var mixture = new Mixture<T>(mean, T.Load(prediction.NarrowSlope + lane), T.Load(prediction.WideSlope + lane), T.Load(prediction.WideWeight + lane));
            T number = SymbolTables.FirstNearSymbol - 1f;
            for (int row = 0; row <= SymbolTables.NearSymbols; row++, number += 1f)
            {
                T place = IndexBins.BinStarts[SymbolTables.FirstNearSymbol + row];
                IndexBins.Edge(number, place, mixture, centre, width, halfStep, deadZone).Store(bins + (row * Stride) + lane);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private int ReadByTable<T>(ref RangeDecoder decoder, int lane, float halfStep)
        where T : struct, IFloats<T>
    {
        int centre = bins[Centres + lane], shift = bins[Shifts + lane];
        var mixture = new Mixture<T>(prediction.Mean[lane], prediction.NarrowSlope[lane], prediction.WideSlope[lane], prediction.WideWeight[lane]);
        IndexBins.FillTable<T>(table[0], mixture, centre, 1 << shift, halfStep, prediction.DeadZone(halfStep > 0 ? 1 : 0)[lane]);
        return IndexBins.Read<T>(ref decoder, table[0], centre, shift);
    }
}
