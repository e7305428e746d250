using System.Numerics;

namespace WaveletCodec.Coders.Graphics;

/// <summary>
/// Accepts colours by what they do to the picture. Flat colour stays exact, straight edges nearly so, and the shades along a curved edge may
/// be off the more, the sharper it is. Alpha that is wholly on or off stays so.
/// </summary>
internal sealed class Likeness(PixelView tile, Palette palette, GraphicsSettings settings) : Approximation(tile, palette)
{
    // Shares of the slack: for the quietest place that is not flat, for a straight edge, and for every place when the squared error is all that counts.
    private const float Quiet = 0.05f, Straight = 0.1f, Even = 0.3f;

    // What the eye makes of a squared error from red to green, and from yellow to blue, beside one of brightness.
    private const float RedWeight = 0.2f, BlueWeight = 0.06f;

    private readonly int colors = tile.Layout.ColorChannels;
    private readonly bool weighsHue = settings.IsVisual && tile.Layout.ColorChannels == 3;
    private float tolerance;
    private int leadError;

    /// <summary>The share of the slack that a pixel gets, by its contrast as a share of the samples' range.</summary>
    public static float VisualShare(float contrast) => Quiet + ((1 - Quiet) * MathF.Sqrt(Math.Min(1, 2 * contrast)));

    [MethodImpl(Kernel.Hot)]
    protected override void Look(in TilePixels pixels, int x, int y)
    {
        int here = pixels.At(x, y);
        int across = Math.Max(pixels.Distance(here, pixels.At(x - 1, y)), pixels.Distance(here, pixels.At(x + 1, y)));
        int down = Math.Max(pixels.Distance(here, pixels.At(x, y - 1)), pixels.Distance(here, pixels.At(x, y + 1)));
        float share = settings.IsVisual ? VisualShare((float)Math.Max(across, down) / (Palette.Highest - Palette.Lowest)) : Even;
        tolerance = settings.Slack * (across + down == 0 ? 0 : across == 0 || down == 0 ? Math.Min(share, Straight) : share);
    }

    [MethodImpl(Kernel.Hot)]
    protected override bool IsClose(uint color)
    {
        if (colors < Wanted.Length && Math.Abs(Error(color, colors)) > AlphaTolerance())
        {
            return false;
        }

        if (weighsHue)
        {
            float red = Error(color, 0), green = Error(color, 1), blue = Error(color, 2);
            float brightness = ((2 * red) + (5 * green) + blue) / 8, redness = red - green, blueness = blue - ((red + green) / 2);
            return (brightness * brightness) + (RedWeight * redness * redness) + (BlueWeight * blueness * blueness) <= tolerance * tolerance;
        }

        float squares = 0;
        for (int channel = 0; channel < colors; channel++)
        {
            squares += (float)Error(color, channel) * Error(color, channel);
        }

        return squares <= colors * tolerance * tolerance;
    }

    // Steps are powers of two, so that the model soon learns which bits are zero.
    protected override int Choose(int channel, int predicted)
    {
        float widest = channel == colors ? AlphaTolerance() : tolerance * (!settings.IsVisual ? 3 : weighsHue && channel == 2 ? 3 : 1.4f);
        int step = 1 << BitOperations.Log2((uint)Math.Min(widest, 1 << 16)), wanted = Wanted[channel];
        if (channel != Palette.Lead)
        {
            // The same error in all three channels keeps the hue, and grey stays grey.
            return Snap(wanted + (weighsHue && channel < colors ? leadError : 0), predicted, step);
        }

        // On a fixed lattice, a letter gets the same shades wherever it stands.
        int chosen = Math.Abs(wanted - predicted) <= step / 2 ? predicted : Math.Clamp(Snap(wanted, Palette.Lowest, step), Palette.Lowest, Palette.Highest);
        leadError = chosen - wanted;
        return chosen;
    }

    private int Error(uint color, int channel) => Palette.Sample(color, channel) - Wanted[channel];

    private float AlphaTolerance() => settings.KeepsAlpha || Wanted[colors] == Palette.Lowest || Wanted[colors] == Palette.Highest ? 0 : tolerance;
}
