using System.Runtime.InteropServices;

namespace WaveletCodec.Cli.Commands;

/// <summary>
/// Lays subbands out in a picture of the image's size. The lowpass band stands at the top left as a small copy of the
/// image. Details are drawn about middle grey, with a gain for each level, and darker along their upper and left borders.
/// </summary>
internal sealed class SubbandMosaic(int width, int height, int channels)
{
    private const float MiddleGrey = 128;
    private const float BorderShade = 56;

    // A level's coefficients reach black and white at this many times their root mean square.
    private const float Spread = 5;

    // Keeps the rounding errors of a flat image from being magnified into texture.
    private const float MostGain = 32;

    private readonly byte[] pixels = new byte[checked(width * height * channels)];

    public static PixelView Draw(PixelView image, FilterBank bank, int levels, CancellationToken cancellation)
    {
        var layout = image.Layout.ColorCount == 3 ? PixelLayout.Rgb8 : PixelLayout.Gray8;
        var transforms = new Subbands[layout.Channels];
        for (int channel = 0; channel < transforms.Length; channel++)
        {
            cancellation.ThrowIfCancellationRequested();
            transforms[channel] = Subbands.Analyze(ReadChannel(image, channel), image.Width, image.Height, bank, levels);
        }

        var mosaic = new SubbandMosaic(image.Width, image.Height, layout.Channels);
        mosaic.Fill(transforms);
        return new(mosaic.pixels, image.Width, image.Height, layout);
    }

    /// <summary>The samples of an interleaved image, scaled to run from 0 to 255.</summary>
    private static float[] ReadChannel(PixelView image, int channel)
    {
        var (layout, samples) = (image.Layout, new float[image.Width * image.Height]);
        var bytes = image.Pixels.Span;
        for (int pixel = 0, index = channel; pixel < samples.Length; pixel++, index += layout.Channels)
        {
            samples[pixel] = layout.SampleType switch
            {
                SampleType.Unsigned8 => bytes[index],
                SampleType.Signed8 => (sbyte)bytes[index],
                SampleType.Unsigned16 => MemoryMarshal.Read<ushort>(bytes[(2 * index)..]),
                _ => MemoryMarshal.Read<short>(bytes[(2 * index)..]),
            };
        }

        // Scans and elevation maps use a small part of their range, and would be nearly black.
        bool stretches = layout.ColorCount != 3 && layout.Bits > 8 && samples.Min() < samples.Max();
        var (black, white) = stretches ? (samples.Min(), samples.Max()) : (layout.MinValue, layout.MaxValue);
        foreach (ref float sample in samples.AsSpan())
        {
            sample = 255 * (sample - black) / (white - black);
        }

        return samples;
    }

    private static float GainFor(Subbands[] transforms, int level)
    {
        double energy = 0;
        long count = 0;
        foreach (var band in transforms.SelectMany(transform => Enum.GetValues<Orientation>().Select(orientation => transform.Detail(level, orientation))))
        {
            count += band.Samples.Length;
            foreach (float value in band.Samples)
            {
                energy += value * value;
            }
        }

        return Math.Min(MathF.ScaleB(MostGain, 1 - level), MiddleGrey / Spread / (float)Math.Sqrt(energy / Math.Max(count, 1)));
    }

    private void Fill(Subbands[] transforms)
    {
        int levels = transforms[0].Levels;
        float[] gains = [.. Enumerable.Range(1, levels).Select(level => GainFor(transforms, level))];
        foreach (var (channel, transform) in transforms.Index())
        {
            Place(transform.Lowpass, channel, 0, 0, MathF.ScaleB(1, -levels));
            for (int level = 1; level <= levels; level++)
            {
                var (across, down) = (transform.Detail(level, Orientation.HighLow), transform.Detail(level, Orientation.LowHigh));
                Place(across, channel, down.Width, 0, gains[level - 1]);
                Place(down, channel, 0, across.Height, gains[level - 1]);
                Place(transform.Detail(level, Orientation.HighHigh), channel, down.Width, across.Height, gains[level - 1]);
            }
        }
    }

    private void Place(Subband band, int channel, int left, int top, float gain)
    {
        float zero = left + top == 0 ? 0 : MiddleGrey;
        for (int y = 0; y < band.Height; y++)
        {
            var row = band.Samples.Slice(y * band.Width, band.Width);
            for (int x = 0; x < row.Length; x++)
            {
                float shade = (x == 0 && left > 0) || (y == 0 && top > 0) ? BorderShade : 0;
                pixels[((((top + y) * width) + left + x) * channels) + channel] = (byte)Math.Clamp(MathF.Round(zero + (gain * row[x]) - shade), 0, 255);
            }
        }
    }
}
