using System.Runtime.InteropServices;

namespace WaveletCodec.Tests.Support;

/// <summary>Seeded images in any layout, and their samples read back without the codec's help.</summary>
internal static class Pictures
{
    /// <summary>Takes samples from 0 to 1 by column, row and channel. Padding between rows is filled with 0xEE.</summary>
    public static PixelView From(int width, int height, PixelLayout layout, Func<int, int, int, double> shade, int padding = 0)
    {
        PixelBuffer buffer = Blank(width, height, layout, padding);
        Span<byte> bytes = buffer.Pixels.Span;
        for (int index = 0; index < width * height * layout.Channels; index++)
        {
            var (x, y, channel) = (index / layout.Channels % width, index / layout.Channels / width, index % layout.Channels);
            int value = layout.MinValue + (int)Math.Round(Math.Clamp(shade(x, y, channel), 0, 1) * layout.Range), place = Place(buffer.View, x, y, channel);
            bytes[place] = (byte)value;
            if (layout.BytesPerSample == 2)
            {
                MemoryMarshal.Write(bytes[place..], (short)value);
            }
        }

        return buffer.View;
    }

    public static PixelBuffer Blank(int width, int height, PixelLayout layout, int padding = 0)
    {
        int stride = (width * (layout.IsPlanar ? layout.BytesPerSample : layout.BytesPerPixel)) + padding;
        byte[] bytes = new byte[(stride * height * (layout.IsPlanar ? layout.Channels : 1)) - padding];
        Array.Fill(bytes, (byte)0xEE);
        return new(bytes, width, height, layout, stride);
    }

    /// <summary>Like a photograph in its statistics: detail at every scale, edges, grain, and channels that follow each other.</summary>
    public static PixelView Photo(int width, int height, PixelLayout layout = null, int seed = 1, int padding = 0)
    {
        var random = new Random(seed);
        float[] light = Clouds(width, height, random), tint = Clouds(width, height, random);
        return From(width, height, layout ?? PixelLayout.Rgb8, Shade, padding);

        double Shade(int x, int y, int channel)
        {
            float here = light[(y * width) + x], other = tint[(y * width) + x];
            return 0.45 + (here * (other > 0 ? 0.3 : 0.2)) + (other > 0.1 ? 0.12 : 0) + (other * 0.1 * ((channel % 4) - 1)) + (random.NextDouble() * 0.01);
        }
    }

    public static PixelView Noise(int width, int height, PixelLayout layout, int seed = 1, int padding = 0)
    {
        var random = new Random(seed);
        return From(width, height, layout, (_, _, _) => random.NextDouble(), padding);
    }

    /// <summary>Flat bars and thin lines on white.</summary>
    public static PixelView Chart(int width, int height, PixelLayout layout) => From(width, height, layout, (x, y, channel) =>
        x % 61 == 7 || y % 47 == 9 ? 0 : x % 40 < 22 && height - y < x / 40 * 37 % height ? (((x / 40) + channel) % 3 * 0.4) + 0.1 : 1);

    /// <summary>All samples, interleaved and in RGB order.</summary>
    public static int[] Samples(this PixelView view) => view.Samples(new Region(0, 0, view.Width, view.Height));

    public static int[] Samples(this PixelView view, Region area)
    {
        ReadOnlySpan<byte> bytes = view.Pixels.Span;
        int channels = view.Layout.Channels;
        int[] samples = new int[area.Width * area.Height * channels];
        for (int index = 0; index < samples.Length; index++)
        {
            int place = Place(view, area.X + (index / channels % area.Width), area.Y + (index / channels / area.Width), index % channels);
            samples[index] = view.Layout.SampleType switch
            {
                SampleType.Unsigned8 => bytes[place],
                SampleType.Signed8 => (sbyte)bytes[place],
                SampleType.Unsigned16 => MemoryMarshal.Read<ushort>(bytes[place..]),
                _ => MemoryMarshal.Read<short>(bytes[place..]),
            };
        }

        return samples;
    }

    public static double Psnr(PixelView original, PixelView decoded) =>
        10 * Math.Log10(Math.Pow(original.Layout.Range, 2) / original.Samples().Zip(decoded.Samples(), (left, right) => (double)(left - right) * (left - right)).Average());

    /// <summary>Some rows of an interleaved image.</summary>
    public static PixelView Rows(this PixelView view, int first, int count) => new(view.Pixels[(first * view.Stride)..], view.Width, count, view.Layout, view.Stride);

    public static ImageInfo Info(this PixelView view) => new(view.Width, view.Height, view.Layout) { Metadata = view.Metadata };

    private static int Place(PixelView view, int x, int y, int channel)
    {
        PixelLayout layout = view.Layout;
        int slot = layout.IsBgr && channel < 3 ? 2 - channel : channel;
        return layout.IsPlanar
            ? (((slot * view.Height) + y) * view.Stride) + (x * layout.BytesPerSample)
            : (y * view.Stride) + (((x * layout.Channels) + slot) * layout.BytesPerSample);
    }

    // Random grids of every power-of-two spacing, interpolated and added.
    private static float[] Clouds(int width, int height, Random random)
    {
        float[] sum = new float[width * height];
        for (int spacing = 2; spacing <= 64; spacing *= 2)
        {
            int columns = (width / spacing) + 2;
            float[] grid = [.. Enumerable.Range(0, columns * ((height / spacing) + 2)).Select(_ => (random.NextSingle() - 0.5f) * MathF.Sqrt(spacing / 64f))];
            for (int index = 0; index < sum.Length; index++)
            {
                int x = index % width, y = index / width, corner = (y / spacing * columns) + (x / spacing);
                float across = (float)(x % spacing) / spacing, down = (float)(y % spacing) / spacing;
                sum[index] += float.Lerp(float.Lerp(grid[corner], grid[corner + 1], across), float.Lerp(grid[corner + columns], grid[corner + columns + 1], across), down);
            }
        }

        return sum;
    }
}
