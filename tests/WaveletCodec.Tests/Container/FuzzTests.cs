using System.Globalization;
using WaveletCodec.Support;
using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Container;

/// <summary>
/// Changes our own files and makes their checksums valid, so that the coders and kernels meet nonsense. WAVELET_FUZZ_COUNT
/// sets how many cases run, and WAVELET_FUZZ_SEED the first.
/// </summary>
public sealed class FuzzTests
{
    private static readonly Limits Limits = new() { MaxPixels = 40_000, MaxSide = 3000, MaxLevels = 30, MaxFilterLength = 256 };

    [Fact]
    public void A_changed_file_decodes_or_raises_one_of_our_exceptions()
    {
        FileParts[] originals = [.. FuzzSeeds.All()];
        int first = Setting("WAVELET_FUZZ_SEED", 0), count = Setting("WAVELET_FUZZ_COUNT", 3000), decoded = 0;
        for (int seed = first; seed < first + count; seed++)
        {
            var random = new Random(seed);
            FileParts parts = random.Pick(originals);
            for (int changes = random.Next(1, 5); changes > 0; changes--)
            {
                parts = Mutations.Change(parts, random);
            }

            try
            {
                DecodeSomehow(parts.ToFile(), random);
                decoded++;
            }
            catch (WaveletException)
            {
                // A refusal is a right answer.
            }
            catch (Exception failure)
            {
                Assert.Fail($"Seed {seed}: {failure}");
            }
        }

        Assert.InRange(decoded, count / 2, count);
    }

    private static int Setting(string name, int usual) => Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;

    private static void DecodeSomehow(byte[] file, Random random)
    {
        ImageInfo image = Wavelet.Identify(file, Limits).Image;
        int x = random.Next(image.Width), y = random.Next(image.Height);
        var options = new DecodeOptions
        {
            Limits = Limits,
            Threads = 1,
            AllowPartial = true,
            Reduce = random.Pick(0, 0, 0, 1, random.Next(8), 30),
            Region = random.Pick<Region?>(null, new(x, y, random.Next(image.Width - x) + 1, random.Next(image.Height - y) + 1)),
        };
        PixelView decoded = Decode(file.AsMemory(0, random.Pick(file.Length, file.Length, file.Length, random.Next(file.Length / 2, file.Length))), options);
        Assert.True(image.Layout.IsWide || (decoded.Samples() is var samples && samples.Min() >= image.Layout.MinValue && samples.Max() <= image.Layout.MaxValue));
    }
}
