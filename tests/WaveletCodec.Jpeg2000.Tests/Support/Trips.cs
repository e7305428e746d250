namespace WaveletCodec.Jpeg2000.Tests.Support;

/// <summary>Short ways to say what most tests say.</summary>
internal static class Trips
{
    public static EncodeOptions Exact { get; } = new() { Target = Target.Lossless, Threads = 1 };

    public static DecodeOptions Partial { get; } = new() { AllowPartial = true };

    public static TheoryData<Jpeg2000Format> BothCoders => [Jpeg2000Format.Jp2, Jpeg2000Format.Jph];

    public static byte[] Encode(PixelView image, Jpeg2000Format format = Jpeg2000Format.J2k, EncodeOptions options = null, int layers = 1) =>
        Jpeg2000Codec.Encode(image, format, options ?? Exact, layers);

    public static EncodeOptions For(Target target) => new() { Target = target, Tune = Tune.Psnr };

    /// <summary>The pixels in memory of their own.</summary>
    public static PixelView Decode(byte[] file, DecodeOptions options = null, int? layers = null)
    {
        using DecodedImage image = Jpeg2000Codec.Decode(file, options, layers);
        return new(image.View.Pixels.ToArray(), image.View.Width, image.View.Height, image.View.Layout) { Metadata = image.View.Metadata };
    }

    public static void AssertSame(PixelView expected, PixelView actual) => AssertSame(expected, new(0, 0, expected.Width, expected.Height), actual);

    public static void AssertSame(PixelView whole, Region part, PixelView actual)
    {
        Assert.Equal((part.Width, part.Height), (actual.Width, actual.Height));
        Assert.True(whole.Samples(part).AsSpan().SequenceEqual(actual.Samples()), $"The samples of {part} in {whole.Layout} differ.");
    }

    public static PixelView Cropped(this PixelView image, Region part) =>
        new(image.Pixels[((part.Y * image.Stride) + (part.X * image.Layout.BytesPerPixel))..], part.Width, part.Height, image.Layout, image.Stride);

    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
