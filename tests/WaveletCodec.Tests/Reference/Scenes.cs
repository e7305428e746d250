namespace WaveletCodec.Tests.Reference;

/// <summary>Drawn pictures that lead the encoder into every part of the format.</summary>
internal static class Scenes
{
    /// <summary>Shading, edges, stripes, grain and lone spikes, with flat patches that leave blocks inactive.</summary>
    public static PixelView Varied(int width, int height, PixelLayout layout)
    {
        var random = new Random(1);
        return Draw(width, height, layout, (x, y, channel) =>
        {
            if ((x + 100) % 420 > 290 || y % 100 is > 30 and < 70 && x % 420 > 50)
            {
                return x % 97 == 80 && y % 41 == 4 ? 1 : 0.25;
            }

            double shade = 0.45 + 0.25 * Math.Sin(x / 13.0 + channel) * Math.Cos(y / 17.0);
            double edge = (x + 2 * y) % 61 < 20 ? 0.3 - 0.07 * channel : 0;
            double stripes = 0.1 * Math.Sin(x * 0.9 - y * 0.6) * Math.Sin(y / 9.0);
            return random.Next(300) == 0 ? random.Next(2) : shade + edge + stripes + 0.04 * random.NextDouble();
        });
    }

    public static PixelView Noise(int width, int height, PixelLayout layout)
    {
        var random = new Random(2);
        return Draw(width, height, layout, (_, _, _) => random.NextDouble());
    }

    /// <summary>Takes each sample from 0, for the smallest, to 1.</summary>
    public static PixelView Draw(int width, int height, PixelLayout layout, Func<int, int, int, double> level)
    {
        byte[] pixels = new byte[width * height * layout.BytesPerPixel];
        for (int i = 0; i < width * height * layout.Channels; i++)
        {
            int pixel = i / layout.Channels;
            double share = Math.Clamp(level(pixel % width, pixel / width, i % layout.Channels), 0, 1);
            int sample = layout.MinValue + (int)Math.Round(share * (layout.MaxValue - layout.MinValue));
            for (int part = 0; part < layout.BytesPerSample; part++)
            {
                pixels[i * layout.BytesPerSample + part] = (byte)(sample >> (8 * part));
            }
        }

        return new PixelView(pixels, width, height, layout);
    }
}
