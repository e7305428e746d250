using WaveletCodec.Bands;

namespace WaveletCodec.Modeling.Format1;

/// <summary>The hand-weighted contexts of one parity of one band: how large a coefficient should be, and what hints at its sign.</summary>
internal sealed unsafe class AdaptiveContexts
{
    /// <summary>Three to an octave of the expected magnitude.</summary>
    public const int SizeClasses = 78;

    /// <summary>Whether the band's own neighbours are smaller than the other bands', alike or larger.</summary>
    public const int BalanceClasses = 3;

    public const int SignClasses = 27;

    /// <summary>Added to the expected magnitude, so that class 0 means no neighbour at all.</summary>
    public const float Floor = 1 / 64f;

    private readonly nint* offsets;
    private readonly float* weights;
    private readonly int ownCount, count;
    private readonly float parentWeight, ownShare;
    private readonly nint above, twoAbove, left, right, luma;

    public AdaptiveContexts(Arena arena, Band band, int parity)
    {
        var neighbours = WeightedNeighbours.Of(band.Channel, band.Index, parity);
        (ownCount, count, parentWeight, ownShare) = (neighbours.OwnCount, neighbours.Taps.Length, neighbours.ParentWeight, neighbours.OwnShare);
        offsets = Tap.Offsets(arena, neighbours.Taps, band, parity);
        weights = arena.Copy<float>(neighbours.Weights);
        (above, twoAbove) = (Offset(0, -1), Offset(0, -2));
        (left, right) = (Offset(-1, parity - 1), Offset(1, parity - 1));
        luma = Tap.Band(0, band.Index).Offset(band, parity);

        nint Offset(int x, int y) => (Tap.Band(band.Channel, band.Index) with { X = x, Y = y }).Offset(band, parity);
    }

    /// <summary>The expected magnitude at the low end of a class.</summary>
    public static float Magnitude(float sizeClass) => PortableMath.Exp2(sizeClass / 3) * Floor;

    /// <summary>Fills the three classes of each coefficient in a run of blocks.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Classify<T>(float* row, Band band, Run run, AdaptiveRun lanes)
        where T : struct, IFloats<T>
    {
        float* parentRow = band.Parent.Row(run.Y >> 1);
        nint parentStride = band.Parent.Stride, toNextRow = band.Planes.Stride;
        T parentFactor = parentWeight / band.Step;
        for (int lane = 0; lane < run.Lanes; lane += T.Count)
        {
            nint x = run.Place(lane);
            float* here = row + x, parent = parentRow + x;
            Kernel.Prefetch(here + toNextRow);
            Kernel.Prefetch(here + offsets[count - 1] + toNextRow);
            T own = default;
            for (nint tap = 0; tap < ownCount; tap++)
            {
                own += T.Abs(T.Load(here + offsets[tap])) * weights[tap];
            }

            T others = T.Abs(T.Load(parent));
            others += others + T.Abs(T.Load(parent - 1)) + T.Abs(T.Load(parent + 1)) + T.Abs(T.Load(parent - parentStride)) + T.Abs(T.Load(parent + parentStride));
            others *= parentFactor;
            for (nint tap = ownCount; tap < count; tap++)
            {
                others += T.Abs(T.Load(here + offsets[tap])) * weights[tap];
            }

            T expected = own + others + Floor, even = expected * ownShare;
            T size = PortableMath.Clamp<T>(T.Floor((PortableMath.RoughLog2(expected) + 6f) * 3f), 0f, SizeClasses - 1);
            T balance = T.IfLess(own, even * 0.5f, 0f, T.IfLess(own, even, 1f, 2f));
            size.Store(lanes.Sizes + lane);
            ((size * BalanceClasses) + balance).Store(lanes.ZeroContexts + lane);
            SignClass<T>(here).Store(lanes.SignContexts + lane);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static T Sign<T>(T integer)
        where T : struct, IFloats<T> => PortableMath.Clamp<T>(integer, -1f, 1f);

    [MethodImpl(Kernel.Inline)]
    private T SignClass<T>(float* here)
        where T : struct, IFloats<T>
    {
        T up = T.Load(here + above), before = T.Load(here + left), after = T.Load(here + right);

        // Chroma follows luma here as it did in the neighbours.
        T third = luma == 0
            ? T.Load(here + twoAbove)
            : T.Load(here + luma) * ((up * T.Load(here + luma + above)) + (before * T.Load(here + luma + left)) + (after * T.Load(here + luma + right)));
        return (Sign(up) * 9f) + (Sign(before + after) * 3f) + Sign(third) + 13f;
    }
}
