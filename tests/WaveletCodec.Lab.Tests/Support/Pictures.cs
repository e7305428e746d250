namespace WaveletCodec.Lab.Tests.Support;

/// <summary>Images from integer formulas, which any language can repeat exactly.</summary>
internal static class Pictures
{
    /// <summary>Curved stripes, with noise of up to <paramref name="noise"/> 255ths of the range.</summary>
    public static PixelView Stripes(int width, int height, int channels = 3, int maxValue = 255, int noise = 0) =>
        From(width, height, channels, maxValue, (x, y, channel) =>
        {
            int stripe = ((x * x / 7) + (3 * y) + (x * y / 5) + (40 * channel)) % 256, seed = (31 * x) + (17 * y) + (7 * channel);
            return Math.Clamp(stripe + (seed * seed % ((2 * noise) + 1)) - noise, 0, 255) * maxValue / 255;
        });

    public static PixelView From(int width, int height, int channels, int maxValue, Func<int, int, int, int> sampleAt)
    {
        var samples = Enumerable.Range(0, width * height * channels).Select(at => sampleAt(at / channels % width, at / channels / width, at % channels));
        return maxValue > byte.MaxValue
            ? PixelView.From<ushort>(samples.Select(sample => (ushort)sample).ToArray(), width, height, new(channels, SampleType.Unsigned16) { MaxValue = maxValue })
            : new(samples.Select(sample => (byte)sample).ToArray(), width, height, new(channels, SampleType.Unsigned8) { MaxValue = maxValue });
    }
}
