using WaveletCodec.Training.Data;

namespace WaveletCodec.Training.Pixels;

/// <summary>Small pictures for the pixel models to learn from, so that a round sees many.</summary>
internal static class PixelCrops
{
    /// <summary>A quarter of a crop, or all of it at half the size. Halving also yields samples of 10 bits, which the corpus lacks.</summary>
    public static PixelView Draw(Corpus corpus, Random random, bool mayBeDeep)
    {
        PixelView crop = corpus.Draw(random);
        int side = crop.Width / 2, channels = crop.Layout.Channels;
        if (random.Next(5) > 0)
        {
            return new(crop.Pixels[((random.Next(side) * crop.Stride) + (random.Next(side) * channels))..], side, side, crop.Layout, crop.Stride);
        }

        ReadOnlySpan<byte> pixels = crop.Pixels.Span;
        ushort[] sums = new ushort[side * side * channels];
        for (int index = 0; index < sums.Length; index++)
        {
            int at = (index / channels / side * 2 * crop.Stride) + (index / channels % side * 2 * channels) + (index % channels);
            sums[index] = (ushort)(pixels[at] + pixels[at + channels] + pixels[at + crop.Stride] + pixels[at + crop.Stride + channels]);
        }

        return mayBeDeep && random.Next(2) == 0
            ? PixelView.From<ushort>(sums, side, side, new(channels, SampleType.Unsigned16))
            : new(Array.ConvertAll(sums, sum => (byte)((sum + 2) / 4)), side, side, crop.Layout);
    }
}
