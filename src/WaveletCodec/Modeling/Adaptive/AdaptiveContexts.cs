using WaveletCodec.Tiles;

namespace WaveletCodec.Modeling.Adaptive;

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

    private const float ParentWeight = 2.5f;

    private readonly nint* offsets;
    private readonly float* weights;
    private readonly int ownCount, count;
    private readonly float parentWeight, ownShare;
    private readonly nint above, twoAbove, left, right, luma;

    public AdaptiveContexts(Arena arena, Band band, int parity)
    {
        Tap own = Tap.Band(band.Channel, band.Index);
        // An edge goes on in the direction in which the band is lowpass.
        (float vertical, float horizontal) = band.Index switch { 0 => (4.5f, 1.5f), 1 => (1.5f, 4.5f), _ => (3f, 3f) };
        List<(Tap Tap, float Weight)> taps = [];
        Add(own.At(0, -1), vertical);
        Add(own.At(-1, -1, 1, -1), 1.5f);
        Add(own.At(0, -2), vertical / 2);
        Add(own.At(-2, -1, 2, -1, -1, -2, 1, -2), 0.625f);
        Add(parity == 1 ? own.At(-1, 0, 1, 0) : [], horizontal);
        ownCount = taps.Count;
        float ownTotal = Total();
        for (int earlier = 0; earlier < band.Index; earlier++)
        {
            AddCross(Tap.Band(band.Channel, earlier), 2);
        }

        if (band.Channel > 0)
        {
            AddCross(Tap.Band(band.Channel - 1, band.Index), 1.5f);
        }

        float total = Total() + ParentWeight;
        (count, parentWeight, ownShare) = (taps.Count, ParentWeight / 6 / total, ownTotal / total);
        offsets = arena.Allocate<nint>(count);
        weights = arena.Allocate<float>(count);
        for (int index = 0; index < count; index++)
        {
            (offsets[index], weights[index]) = (taps[index].Tap.Offset(band, parity), taps[index].Weight / total);
        }

        (above, twoAbove) = (Offset(0, -1), Offset(0, -2));
        (left, right) = (Offset(-1, parity - 1), Offset(1, parity - 1));
        luma = Tap.Band(0, band.Index).Offset(band, parity);

        nint Offset(int x, int y) => (own with { X = x, Y = y }).Offset(band, parity);

        float Total() => taps.Aggregate(0f, (sum, tap) => sum + tap.Weight);

        void Add(Tap[] group, float weight) => taps.AddRange(group.Select(tap => (tap, weight)));

        void AddCross(Tap plane, float weight)
        {
            Add(plane.At(0, 0), weight / 3);
            Add(plane.At(-1, 0, 1, 0, 0, -1, 0, 1), weight / 6);
        }
    }

    /// <summary>The expected magnitude at the low end of a class.</summary>
    public static float Magnitude(float sizeClass) => PortableMath.Exp2(sizeClass / 3) * Floor;

    /// <summary>Fills the three classes of each coefficient in a run of blocks.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Classify<T>(float* row, Band band, Run run, float* sizes, int* zeroContexts, int* signContexts)
        where T : struct, IFloats<T>
    {
        float* parentRow = band.Parent.Row(run.Y >> 1);
        nint parentStride = band.Parent.Stride;
        T parentFactor = parentWeight / band.Step;
        for (int lane = 0; lane < run.Lanes; lane += T.Count)
        {
            nint x = run.Place(lane);
            float* here = row + x, parent = parentRow + x;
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
            size.Store(sizes + lane);
            ((size * BalanceClasses) + balance).Store(zeroContexts + lane);
            SignClass<T>(here).Store(signContexts + lane);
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
