using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace WaveletCodec.Benchmarks.Codec;

/// <summary>
/// The image that the codec's benchmarks run on: the file that <c>WAVELET_BENCH_IMAGE</c> names, or else the test landscape,
/// cut or repeated to one size. Each pixel counts as an operation, so that times and allocations are per pixel.
/// </summary>
internal static class BenchmarkImage
{
    public const int Width = 4608, Height = 1024, Pixels = Width * Height;

    public static PixelView Load()
    {
        using Stream file = Environment.GetEnvironmentVariable("WAVELET_BENCH_IMAGE") is { } path
            ? File.OpenRead(path)
            : typeof(BenchmarkImage).Assembly.GetManifestResourceStream("landscape.png")!;
        using var image = Image.Load<Rgb24>(file);
        var pixels = new Rgb24[Pixels];
        for (int index = 0; index < pixels.Length; index++)
        {
            pixels[index] = image[index % Width % image.Width, index / Width % image.Height];
        }

        return PixelView.From<Rgb24>(pixels, Width, Height, PixelLayout.Rgb8);
    }

    public static PixelBuffer Buffer() => new(new byte[3 * Pixels], Width, Height, PixelLayout.Rgb8);

    public static EncodeOptions Options(Effort effort, bool isLossless) =>
        new() { Effort = effort, Target = isLossless ? Target.Lossless : Target.Quality(75), Threads = 1 };
}
