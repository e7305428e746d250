using WaveletCodec.Transforms;

namespace WaveletCodec.Pyramid;

/// <summary>The bands of Burt and Adelson's pyramid: a level has one, as large as the lowpass image above it (format, sections 3 and 8).</summary>
internal sealed record PyramidDecomposition(Region Image, int Channels, int Levels, WaveletFilter Filter) : Decomposition(Image, Channels, Levels, Filter)
{
    public override int Bands => 1;

    /// <summary>The five-tap kernel with centre weight <paramref name="centre"/>, as both lowpass filters of a bank.</summary>
    public static WaveletFilter CreateFilter(double centre = 0.575)
    {
        double root = Math.Sqrt(2), outer = (0.25 - (centre / 2)) * root;
        double[] taps = [outer, 0.25 * root, centre * root, 0.25 * root, outer];
        return new WaveletFilter(FilterBank.FromStored(FilterBankKind.OddLength, taps, taps));
    }

    public override int Halvings(int level) => level - 1;

    public override Region Band(Region area, int level, int band) => area.Shrink(level - 1);

    public override float Gain(int level, int band) => Filter.Gain(level - 1, 0);

    public override unsafe void Synthesize(LineFilter filter, Plane coarse, Coefficients details, int level, int channel, int firstPair, int endPair, Plane finer)
    {
        filter.Synthesize(new(coarse), Size(level - 1), firstPair, endPair, finer);
        for (int y = 2 * firstPair; y < Math.Min(2 * endPair, finer.Area.Bottom); y++)
        {
            Kernel.Run(new BlendRows(finer.Row(y), 1, details.Detail(level, channel, 0).At(finer.Area.X, y), 1, finer.Row(y), finer.Area.Width));
        }
    }
}
