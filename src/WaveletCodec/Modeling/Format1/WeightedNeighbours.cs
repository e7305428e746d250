using WaveletCodec.Bands;

namespace WaveletCodec.Modeling.Format1;

/// <summary>The neighbours whose weighted mean is a coefficient's expected magnitude. This list is part of the format.</summary>
internal sealed class WeightedNeighbours
{
    // The parent counts twice, and its four neighbours once each.
    private const float ParentTotal = 2.5f, ParentParts = 6;

    private static readonly WeightedNeighbours?[] Made = new WeightedNeighbours?[3 * 3 * 2];

    private readonly List<(Tap Tap, float Weight)> taps = [];

    private WeightedNeighbours(int channel, int band, int parity)
    {
        // An edge goes on in the direction in which the band is lowpass.
        (float vertical, float horizontal) = band switch { 0 => (4.5f, 1.5f), 1 => (1.5f, 4.5f), _ => (3f, 3f) };
        Tap own = Tap.Band(channel, band);
        Add(own.At(0, -1), vertical);
        Add(own.At(-1, -1, 1, -1), 1.5f);
        Add(own.At(0, -2), vertical / 2);
        Add(own.At(-2, -1, 2, -1, -1, -2, 1, -2), 0.625f);
        Add(parity == 1 ? own.At(-1, 0, 1, 0) : [], horizontal);
        (OwnCount, float ownTotal) = (taps.Count, Total());
        for (int earlier = 0; earlier < band; earlier++)
        {
            AddCross(Tap.Band(channel, earlier), 2);
        }

        if (channel > 0)
        {
            AddCross(Tap.Band(channel - 1, band), 1.5f);
        }

        float total = Total() + ParentTotal;
        (Taps, Weights) = ([.. taps.Select(tap => tap.Tap)], [.. taps.Select(tap => tap.Weight / total)]);
        (ParentWeight, OwnShare) = (ParentTotal / ParentParts / total, ownTotal / total);
    }

    /// <summary>First those in the coefficient's own band, and then the others.</summary>
    public Tap[] Taps { get; }

    public float[] Weights { get; }

    public int OwnCount { get; }

    /// <summary>The own band's part of all the weight.</summary>
    public float OwnShare { get; }

    public float ParentWeight { get; }

    public static WeightedNeighbours Of(int channel, int band, int parity) => Made[(((channel * 3) + band) * 2) + parity] ??= new(channel, band, parity);

    private float Total() => taps.Aggregate(0f, (sum, tap) => sum + tap.Weight);

    private void Add(Tap[] group, float weight) => taps.AddRange(group.Select(tap => (tap, weight)));

    private void AddCross(Tap plane, float weight)
    {
        Add(plane.At(0, 0), weight / 3);
        Add(plane.At(-1, 0, 1, 0, 0, -1, 0, 1), weight / 6);
    }
}
