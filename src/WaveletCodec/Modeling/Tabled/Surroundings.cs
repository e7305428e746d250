using WaveletCodec.Bands;

namespace WaveletCodec.Modeling.Tabled;

/// <summary>
/// What a network sees around a coefficient (format, section 15). The lists mean what those of a <see cref="FeatureSet"/> do.
/// Inputs are made in pairs, so each list has an even length.
/// </summary>
internal sealed class Surroundings
{
    /// <summary>The local scale, the level, the channel and the step.</summary>
    public const int FixedInputs = 4;

    private static readonly Surroundings?[] Made = new Surroundings?[3 * 3 * 2 * 2];

    private readonly int channel, band, parity;

    private Surroundings(int channel, int band, int parity, bool isWide)
    {
        (this.channel, this.band, this.parity) = (channel, band, parity);
        if (isWide)
        {
            AddWide();
        }
        else
        {
            AddNear();
        }

        if (Magnitudes.Count % 2 == 1)
        {
            Add(0, Of(PlaneKind.Expected).At(-2, -1, 2, -1, 0, -2));
        }

        if (Values.Count % 2 == 1)
        {
            Values.AddRange(Of(PlaneKind.Miss).At(0, -2));
        }
    }

    public List<(Tap[] Taps, float Weight)> Magnitudes { get; } = [];

    public List<Tap> Values { get; } = [];

    public List<(Tap Guide, Tap[] Known, Tap[] Guides)> Regressions { get; } = [];

    public int Count => FixedInputs + Magnitudes.Count + Values.Count + Regressions.Count;

    /// <param name="channel">0 for luma or a lone channel; 1 and 2 for chroma, which have the same count of inputs.</param>
    /// <param name="band">The orientation.</param>
    /// <param name="parity">1 for odd columns, which know their left and right neighbours.</param>
    /// <param name="isWide">Whether to look further, for the larger network.</param>
    public static Surroundings Of(int channel, int band, int parity, bool isWide) =>
        Made[(((((channel * 3) + band) * 2) + parity) * 2) + (isWide ? 1 : 0)] ??= new(channel, band, parity, isWide);

    private Tap Of(PlaneKind kind) => new(kind, channel, band);

    private Tap Lowpass(Difference difference) => Tap.Lowpass(channel, difference);

    // The left and right neighbours, for the columns that know them.
    private Tap[] Beside(Tap plane) => parity == 1 ? plane.At(-1, 0, 1, 0) : [];

    private void Add(float weight, params ReadOnlySpan<Tap[]> groups) =>
        Magnitudes.AddRange(groups.ToArray().Where(taps => taps.Length > 0).Select(taps => (taps, weight)));

    private void AddNear()
    {
        Tap own = Of(PlaneKind.Quantized), x = Lowpass(Difference.X), y = Lowpass(Difference.Y), xy = Lowpass(Difference.XY);
        Add(1 / 8f, own.At(0, -1), own.At(-1, -1, 1, -1), Of(PlaneKind.Expected).At(-1, -1, 0, -1, 1, -1));
        Add(1 / 8f, Of(PlaneKind.Miss).At(-2, -1, 0, -1, 2, -1, 0, -2));
        Add(3 / 16f, Beside(own));
        Add(0, Beside(Of(PlaneKind.Expected)));
        Add(band == 0 ? 1 / 16f : 1 / 64f, x.At(-1, 0, 0, 0), Lowpass(Difference.XX).At(-1, 0, 0, 0, 1, 0));
        Add(band == 1 ? 1 / 16f : 1 / 64f, y.At(0, -1, 0, 0), Lowpass(Difference.YY).At(0, -1, 0, 0, 0, 1));
        Add(band == 2 ? 1 / 16f : 1 / 64f, xy.At(-1, -1, 0, -1, -1, 0, 0, 0));
        Add(0, band == 2 ? xy.At(-1, -2, 0, -2, -2, -1, 1, -1) : Lowpass(band == 0 ? Difference.XX : Difference.YY).At(-1, -1, 0, -1, 1, -1, 0, -2));
        Values.AddRange([.. own.At(0, -1, -1, -1, 1, -1, 0, -2), .. Beside(own)]);
        Values.AddRange(band == 0 ? x.At(-2, 0, -1, 0, 0, 0, 1, 0, -1, -1, 0, -1, -1, 1, 0, 1) : band == 1 ? y.At(0, -2, 0, -1, 0, 0, 0, 1, -1, -1, -1, 0, 1, -1, 1, 0) : []);
        for (int earlier = 0; earlier < band; earlier++)
        {
            Tap other = Tap.Band(channel, earlier);
            Add(1 / 16f, other.At(0, 0), other.At(-1, 0, 1, 0, 0, 1));
            Values.AddRange(other.At(0, 0, -1, 0, 1, 0, 0, -1, 0, 1));
        }

        if (channel > 0)
        {
            Tap luma = Tap.Band(0, band), chroma = Tap.Band(3 - channel, band);
            Add(1 / 64f, luma.At(0, 0), luma.At(-1, 0, 1, 0, 0, 1), chroma.At(0, 0));
            Regressions.AddRange(FeatureSet.Of(channel, band, parity, isRich: false).Regressions);
        }
    }

    private void AddWide()
    {
        var features = FeatureSet.Of(channel, band, parity, isRich: true);
        Tap parent = Of(PlaneKind.Parent), miss = Of(PlaneKind.Miss), expected = Of(PlaneKind.Expected);
        Add(1 / 32f, parent.At(0, 0), parent.At(0, -2, -2, 0, 2, 0, 0, 2));
        Magnitudes.AddRange(features.Magnitudes);
        Values.AddRange([.. features.Values, .. miss.At(0, -1), .. Beside(miss)]);
        Regressions.AddRange(features.Regressions);
        Add(0, expected.At(0, -1), expected.At(-1, -1, 1, -1), miss.At(-1, -1, 0, -1, 1, -1), miss.At(-2, -1, 2, -1, -1, -2, 0, -2, 1, -2), Beside(expected), Beside(miss));
        foreach (Tap other in (Tap[])[.. band > 0 ? [miss with { Index = band - 1 }] : (Tap[])[], .. channel > 0 ? [miss with { Channel = 0 }] : (Tap[])[]])
        {
            Add(0, other.At(0, 0, -1, 0, 1, 0, 0, 1), (other with { Kind = PlaneKind.Expected }).At(0, 0));
            Values.Add(other);
        }

        if (band == 0)
        {
            Tap[] known = Regressions[0].Known;
            Regressions.Add((Lowpass(Difference.X), known, [.. known.Select(tap => Lowpass(Difference.X) with { X = tap.X, Y = tap.Y })]));
        }
    }
}
