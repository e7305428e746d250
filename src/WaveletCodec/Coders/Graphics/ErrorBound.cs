namespace WaveletCodec.Coders.Graphics;

/// <summary>Accepts any colour of which no sample is off by more than a bound.</summary>
internal sealed class ErrorBound(PixelView tile, Palette palette, int bound) : Approximation(tile, palette)
{
    protected override bool IsClose(uint color)
    {
        for (int channel = 0; channel < Wanted.Length; channel++)
        {
            if (Math.Abs(Palette.Sample(color, channel) - Wanted[channel]) > bound)
            {
                return false;
            }
        }

        return true;
    }

    protected override int Choose(int channel, int predicted) => Snap(Wanted[channel], predicted, (2 * Math.Min(bound, ushort.MaxValue)) + 1);
}
