namespace WaveletCodec.Docs.Tests.Examples;

/// <summary>The examples of docs/library.md.</summary>
internal static class Library
{
    public static (byte[] File, byte[] Pixels) EncodeABuffer(byte[] pixels, int width, int height)
    {
        var image = new PixelView(pixels, width, height, PixelLayout.Rgb8);
        byte[] file = Wavelet.Encode(image, new() { Target = Target.BitsPerPixel(1) });

        using DecodedImage decoded = Wavelet.Decode(file);
        ReadOnlyMemory<byte> rgb = decoded.View.Pixels;
        return (file, rgb.ToArray());
    }

    public static byte[] EncodeTwelveBits(ushort[] samples, int width, int height)
    {
        var slice = PixelView.From<ushort>(samples, width, height, PixelLayout.Gray16 with { MaxValue = 4095 });
        byte[] file = Wavelet.Encode(slice, new() { Target = Target.Lossless });
        return file;
    }

    public static void DecodeIntoABitmap(Stream input, byte[] bitmap, int stride)
    {
        var tile = new PixelBuffer(bitmap, 256, 256, PixelLayout.Bgra8, stride);
        Wavelet.DecodeInto(input, tile, new() { Region = new(512, 256, 256, 256) });
    }

    public static void Transcode(Stream input, Stream output)
    {
        using var reader = new WaveletReader(input);
        using var writer = new WaveletWriter(output, reader.Image, new() { Target = Target.Quality(60) });

        var (width, _, layout) = reader.Image;
        byte[] strip = new byte[32 * width * layout.BytesPerPixel];
        while (reader.ReadRows(new PixelBuffer(strip, width, 32, layout)) is > 0 and var rows)
        {
            writer.WriteRows(new PixelView(strip, width, rows, layout));
        }

        writer.Complete();
    }

    public static float[] Denoise(float[] noisy, int width, int height, float noiseDeviation)
    {
        var bands = Subbands.Analyze(noisy, width, height, FilterBank.Named("9/7"), levels: 3);
        for (int level = 1; level <= bands.Levels; level++)
        {
            float threshold = 1.2f * noiseDeviation / level;
            foreach (var orientation in Enum.GetValues<Orientation>())
            {
                foreach (ref float value in bands.Detail(level, orientation).Samples)
                {
                    value -= Math.Clamp(value, -threshold, threshold);
                }
            }
        }

        float[] clean = bands.Synthesize();
        return clean;
    }
}
