using WaveletCodec.Bands;

namespace WaveletCodec.Modeling;

/// <summary>What the networks of models 1 and 2 see around a coefficient, on which those of the later models build (format, section 7).</summary>
internal sealed class FeatureSet
{
    /// <summary>The parent, the ring around it, the local scale, the level, the channel and the step.</summary>
    public const int FixedInputs = 6;

    private static readonly FeatureSet?[] Made = new FeatureSet?[3 * 3 * 2 * 2];

    private readonly bool isRich;

    private FeatureSet(int channel, int band, int parity, bool isRich)
    {
        this.isRich = isRich;
        AddOwnBand(Tap.Band(channel, band), parity);
        AddLowpass(channel, band);
        for (int earlier = 0; earlier < band; earlier++)
        {
            AddEarlierBand(Tap.Band(channel, earlier), isOnlyOne: band == 1);
        }

        if (isRich)
        {
            AddLocalFits(channel, band, parity);
        }

        if (channel > 0)
        {
            // The other chroma's bands are still zero while the first is coded.
            AddOtherChannel(channel, 0, band, parity);
            AddOtherChannel(channel, 3 - channel, band, parity);
            Magnitudes.Add(new([Tap.Band(0, (band + 1) % 3), Tap.Band(0, (band + 2) % 3)], 0));
        }

        Taps =
        [
            .. Magnitudes.SelectMany(group => group.Taps),
            .. Values,
            .. Regressions.SelectMany(fit => fit.Known.Zip(fit.Guides).SelectMany(pair => new[] { pair.First, pair.Second }).Append(fit.Guide)),
        ];
        NextRows = [.. Taps.GroupBy(tap => tap with { X = 0, Y = 0 }).Select(plane => plane.Key with { Y = Math.Max(0, plane.Max(tap => tap.Y)) + 1 })];
    }

    /// <summary>In each plane, the row that the next row of coefficients will be the first to read.</summary>
    public Tap[] NextRows { get; }

    /// <summary>All taps, in the order of the lists.</summary>
    public Tap[] Taps { get; }

    /// <summary>Each gives the logarithm of its taps' mean magnitude, and adds that mean to the local scale by its weight.</summary>
    public List<(Tap[] Taps, float Weight)> Magnitudes { get; } = [];

    /// <summary>Each gives its value over the local scale.</summary>
    public List<Tap> Values { get; } = [];

    /// <summary>Each gives its guide's value, times the least-squares slope of the known taps on their guides.</summary>
    public List<(Tap Guide, Tap[] Known, Tap[] Guides)> Regressions { get; } = [];

    public int Count => FixedInputs + Magnitudes.Count + Values.Count + Regressions.Count;

    /// <param name="channel">0 for luma or a lone channel; 1 and 2 for chroma, which have the same count of inputs.</param>
    /// <param name="band">The orientation.</param>
    /// <param name="parity">1 for odd columns, which know their left and right neighbours.</param>
    /// <param name="isRich">Whether to look further, for a larger network.</param>
    public static FeatureSet Of(int channel, int band, int parity, bool isRich) =>
        Made[(((((channel * 3) + band) * 2) + parity) * 2) + (isRich ? 1 : 0)] ??= new(channel, band, parity, isRich);

    private Tap[] IfRich(Tap[] taps) => isRich ? taps : [];

    private void AddMagnitudes(float weight, params ReadOnlySpan<Tap[]> groups)
    {
        foreach (Tap[] taps in groups)
        {
            if (taps.Length > 0)
            {
                Magnitudes.Add((taps, weight));
            }
        }
    }

    private void AddOwnBand(Tap own, int parity)
    {
        AddMagnitudes(0.125f, own.At(0, -1), own.At(-1, -1, 1, -1), own.At(-2, -1, 2, -1, -1, -2, 1, -2));
        AddMagnitudes(0.0625f, own.At(0, -2), own.At(-3, -1, 3, -1, -2, -2, 2, -2, -1, -3, 0, -3, 1, -3));
        AddMagnitudes(0, IfRich(own.At(-5, -1, -4, -1, 4, -1, 5, -1, -4, -2, -3, -2, 3, -2, 4, -2, -3, -3, -2, -3, 2, -3, 3, -3, -2, -4, -1, -4, 0, -4, 1, -4, 2, -4)));
        Values.AddRange([.. own.At(0, -1, -1, -1, 1, -1, 0, -2, -2, -1, 2, -1), .. IfRich(own.At(-1, -2, 1, -2, 0, -3, -2, -2, 2, -2))]);
        if (parity == 1)
        {
            AddMagnitudes(0.1875f, own.At(-1, 0, 1, 0));
            AddMagnitudes(0, own.At(-3, 0, 3, 0));
            Values.AddRange([.. own.At(-1, 0, 1, 0), .. IfRich(own.At(-3, 0, 3, 0))]);
        }
    }

    private void AddLowpass(int channel, int band)
    {
        Tap x = Tap.Lowpass(channel, Difference.X), y = Tap.Lowpass(channel, Difference.Y), xy = Tap.Lowpass(channel, Difference.XY);
        Tap xx = Tap.Lowpass(channel, Difference.XX), yy = Tap.Lowpass(channel, Difference.YY);
        AddMagnitudes(band == 0 ? 0.0625f : 0.015625f, x.At(-1, 0, 0, 0), xx.At(-1, 0, 0, 0, 1, 0));
        AddMagnitudes(band == 1 ? 0.0625f : 0.015625f, y.At(0, -1, 0, 0), yy.At(0, -1, 0, 0, 0, 1));
        AddMagnitudes(band == 2 ? 0.0625f : 0.015625f, xy.At(-1, -1, 0, -1, -1, 0, 0, 0));

        // What the lowpass band holds where this band is already known tells how the two compare here.
        AddMagnitudes(0, band switch { 0 => xx.At(-1, -1, 0, -1, 1, -1, 0, -2), 1 => yy.At(-1, -1, 0, -1, 1, -1, 0, -2), _ => xy.At(-1, -2, 0, -2, -2, -1, 1, -1) });
        AddMagnitudes(0, IfRich(xx.At(-1, 1, 0, 1, 1, 1, -2, 0, 2, 0)), IfRich(yy.At(-1, 0, 1, 0, -1, 1, 1, 1, 0, 2)));
        if (band == 2)
        {
            Values.AddRange([.. xy.At(-1, -1, 0, -1, -1, 0, 0, 0), .. x.At(-1, 0, 0, 0), .. y.At(0, -1, 0, 0)]);
            Values.AddRange(IfRich(xy.At(-2, -1, -2, 0, 1, -1, 1, 0, -1, -2, 0, -2, -1, 1, 0, 1)));
            return;
        }

        // Written for the band that is highpass along x, and transposed for the other.
        Tap along = band == 0 ? x : y, across = band == 0 ? y : x;
        Tap[] taps =
        [
            .. along.At(-2, 0, -1, 0, 0, 0, 1, 0, -1, -1, 0, -1, -1, 1, 0, 1, -2, -1, 1, -1), .. across.At(0, -1, 0, 0),
            .. IfRich(along.At(-3, 0, 2, 0, -2, 1, 1, 1, -1, -2, 0, -2, -1, 2, 0, 2)),
        ];
        Values.AddRange(band == 0 ? taps : taps.Select(tap => tap with { X = tap.Y, Y = tap.X }));
    }

    private void AddEarlierBand(Tap earlier, bool isOnlyOne)
    {
        AddMagnitudes(0.0625f, earlier.At(0, 0), earlier.At(-1, 0, 1, 0, 0, 1));
        AddMagnitudes(0, earlier.At(-1, -1, 0, -1, 1, -1), IfRich(earlier.At(-1, 1, 1, 1, -2, 0, 2, 0, 0, 2)));
        Values.AddRange(earlier.At(0, 0, -1, 0, 1, 0, 0, -1, 0, 1));
        Values.AddRange(isRich || isOnlyOne ? earlier.At(-1, -1, 1, -1, -1, 1, 1, 1) : []);
    }

    // In a regular texture a coefficient follows each guide as the coefficients above it followed theirs.
    private void AddLocalFits(int channel, int band, int parity)
    {
        Tap own = Tap.Band(channel, band), lowpass = Tap.Lowpass(channel, band switch { 0 => Difference.XX, 1 => Difference.YY, _ => Difference.XY });
        Tap[] known = own.At(-2, -1, -1, -1, 0, -1, 1, -1, 2, -1, -1, -2, 0, -2, 1, -2);
        Tap[] guides = [.. own.At(0, -1, 0, -2, -1, -1, 1, -1), .. parity == 1 ? own.At(-1, 0, 1, 0) : [], lowpass, .. band > 0 ? [Tap.Band(channel, band - 1)] : (Tap[])[]];
        foreach (Tap guide in guides)
        {
            Regressions.Add((guide, known, [.. known.Select(tap => guide with { X = guide.X + tap.X, Y = guide.Y + tap.Y })]));
        }
    }

    private void AddOtherChannel(int channel, int other, int band, int parity)
    {
        Tap own = Tap.Band(channel, band), guide = Tap.Band(other, band);
        AddMagnitudes(0.015625f, guide.At(0, 0), guide.At(-1, 0, 1, 0, 0, 1));
        AddMagnitudes(0, guide.At(-1, -1, 0, -1, 1, -1));
        Values.AddRange([guide, .. IfRich(guide.At(0, -1, -1, 0, 1, 0))]);

        int[] near = [0, -1, -1, -1, 1, -1, 0, -2, .. parity == 1 ? [-1, 0, 1, 0] : (int[])[-2, -1, 2, -1]];
        Regressions.Add((guide, own.At(near), guide.At(near)));
        Regressions.Add((guide, Gradients(channel), Gradients(other)));
        if (isRich && band > 0)
        {
            int[] cross = [0, 0, -1, 0, 1, 0, 0, -1, 0, 1];
            Regressions.Add((guide, Tap.Band(channel, band - 1).At(cross), Tap.Band(other, band - 1).At(cross)));
        }

        static Tap[] Gradients(int channel) => [.. Tap.Lowpass(channel, Difference.X).At(-1, 0, 0, 0), .. Tap.Lowpass(channel, Difference.Y).At(0, -1, 0, 0)];
    }
}
