using WaveletCodec.Pixels;

namespace WaveletCodec.Tests.Support;

/// <summary>Pictures of any sample type, by their values.</summary>
internal static class Measurements
{
    public static PixelView From(int width, int height, PixelLayout layout, Func<int, int, int, double> value)
    {
        double[] values = [.. Enumerable.Range(0, width * height * layout.Channels).Select(index =>
            value(index / layout.Channels % width, index / layout.Channels / width, index % layout.Channels))];
        byte[] bytes = new byte[values.Length * layout.BytesPerSample];
        SampleValues.Write(layout.IsFloat ? values : [.. values.Select(Math.Floor)], layout.SampleType, bytes);
        return new PixelView(bytes, width, height, layout);
    }

    /// <summary>Rolling ground from 0 to 1, with a little grain.</summary>
    public static double Ground(int x, int y, int channel) =>
        0.5 + (0.3 * Math.Sin((x / 19.0) + channel) * Math.Cos(y / 13.0)) + (0.15 * Math.Sin((x + (2 * y)) / 5.0)) + (0.02 * Math.Sin((x * x * 7.3) + (y * y * 3.1)));

    /// <summary>The samples of an interleaved view.</summary>
    public static double[] Values(this PixelView view)
    {
        int length = view.Width * view.Layout.Channels;
        double[] values = new double[length * view.Height];
        for (int y = 0; y < view.Height; y++)
        {
            SampleValues.Read(view.Line(0, y), view.Layout.SampleType, values.AsSpan(y * length));
        }

        return values;
    }

    /// <summary>The errors of the real samples. Missing ones must have come back as they were, and no other as one of them.</summary>
    public static double[] Errors(PixelView source, PixelView decoded)
    {
        var real = new RealSamples(source.Layout);
        var (before, after) = (source.Values(), decoded.Values());
        Codec.AssertSame<byte>([.. before.Select(real.Mark)], [.. after.Select(real.Mark)], "missing samples");
        return [.. before.Zip(after).Where(pair => real.Contains(pair.First)).Select(pair => Math.Abs(pair.First - pair.Second))];
    }

    public static double Decibels(this double[] errors, double peak) => 10 * Math.Log10(peak * peak / errors.Average(error => error * error));
}
