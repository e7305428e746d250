using System.Globalization;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Container;
using WaveletCodec.Modeling;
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
        FileParts[] originals = [.. Originals()];
        int first = Setting("WAVELET_FUZZ_SEED", 0), count = Setting("WAVELET_FUZZ_COUNT", 3000), decoded = 0;
        for (int seed = first; seed < first + count; seed++)
        {
            var random = new Random(seed);
            FileParts parts = random.Pick(originals);
            for (int changes = random.Next(1, 5); changes > 0; changes--)
            {
                parts = Change(parts, random);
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

    private static IEnumerable<FileParts> Originals()
    {
        PixelView grey = Pictures.Photo(37, 21, PixelLayout.Gray16), colour = Pictures.Photo(18, 17, PixelLayout.Rgba8);
        var labelled = new PixelView(colour.Pixels, 9, 9, PixelLayout.Rgb8)
        {
            Metadata = new() { Gamma = 1, Resolution = new(1, 1, default), Extras = ImageMetadata.None.Extras.Add("name", new byte[3]) },
        };
        EncodeOptions[] options =
        [
            Fast, FastLossless, new(), new() { Target = Target.Lossless, WaveletOnly = true }, new() { Effort = Effort.Best }, new() { Tune = Tune.Visual, Levels = 5 },
            Fast with { Transform = Transform.Pyramid }, Fast with { Filter = CustomBank }, Fast with { Filter = Bank("db3") },
        ];
        return options.SelectMany(option => new[] { grey, colour, labelled }.Select(image => FileParts.Of(Wavelet.Encode(image, option))));
    }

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
        int[] samples = Decode(file.AsMemory(0, random.Pick(file.Length, file.Length, file.Length, random.Next(file.Length / 2, file.Length))), options).Samples();
        Assert.True(samples.Min() >= image.Layout.MinValue && samples.Max() <= image.Layout.MaxValue);
    }

    private static FileParts Change(FileParts parts, Random random)
    {
        int chunk = random.Next(parts.Pixels.Length), seed = random.Next();
        switch (random.Next(10))
        {
            case 0:
                return parts with { EditBody = body => Scramble(body, new Random(seed)) };
            case 1 when parts.Leading.Length > 0:
                return parts with { Leading = [.. parts.Leading.Select(extra => random.Next(3) == 0 ? (2 * random.Next(7), Scramble(extra.Payload, random)) : extra)] };
            case < 4:
                return parts with { Pixels = [.. parts.Pixels.Select((payload, index) => index == chunk ? Scramble(payload, random) : payload)] };
            default:
                WaveletCoding coding = Change(parts.Coding, random);
                coding = coding with { TileShift = Math.Max(coding.TileShift, coding.Levels) };
                return parts with { Coding = coding, Pixels = [.. Enumerable.Range(0, coding.Tiles.Count * coding.Tiles.Layers).Select(index => parts.Pixels[index % parts.Pixels.Length])] };
        }
    }

    // Extreme values that the format allows.
    private static WaveletCoding Change(WaveletCoding coding, Random random) => random.Next(coding.IsLossless ? 5 : 11) switch
    {
        0 => coding with { Width = random.Pick(1, 2, random.Next(1, 70), random.Next(1, 150)), Height = random.Pick(1, 3, random.Next(1, 70), random.Next(1, 150)), TileShift = 6 },
        1 => random.Next(2) == 0 ? coding with { Width = random.Next(1, 4), Height = random.Next(1, 700), TileShift = 6 } : coding with { Width = random.Next(1, 700), Height = random.Next(1, 4) },
        2 => coding with { Layout = new PixelLayout(random.Pick(1, 2, 3, 3, 4, 7, random.Next(1, 65)), (SampleType)random.Next(4)) { MaxValue = random.Pick(1, 100, 127) } },
        3 => coding with { Levels = random.Pick(random.Next(7), random.Next(7), random.Next(31)), TileShift = random.Pick(6, 7, 10), StepOffsets = [] },
        4 => coding with { Model = random.Pick(Enum.GetValues<Model>()) },
        5 => coding with { Step = random.Pick(WaveletFields.LeastStep, WaveletFields.LargestStep, 1, 1e9f) },
        6 => coding with { StepOffsets = [.. Enumerable.Range(0, 3 * (coding.Levels + 1)).Select(_ => (sbyte)random.Pick(-128, 127, random.Next()))] },
        7 => coding with { HasStepMap = !coding.HasStepMap },
        8 => coding with { Restoration = random.Pick(1, 127) },
        9 => coding with { Bank = random.Pick([null, .. FilterBank.BuiltIn]) },
        _ => coding with { Bank = FilterBank.FromStored((FilterBankKind)random.Next(3), Taps(random), Taps(random)) },
    };

    private static double[] Taps(Random random)
    {
        double scale = random.Pick(0, 1e-30, 1, WaveletFields.LargestTap), zeros = random.Pick(0, 0, 0.8);
        int length = random.Next(1, random.Next(20) == 0 ? 257 : 14);
        return [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() < zeros ? 0 : scale * random.Pick(1, -1, random.NextDouble()))];
    }

    private static byte[] Scramble(byte[] bytes, Random random)
    {
        int place = random.Next(bytes.Length + 1);
        byte[] noise = new byte[random.Next(1, 200)];
        random.NextBytes(noise);
        return random.Next(6) switch
        {
            0 => bytes[..place],
            1 => [.. bytes[..place], .. noise],
            2 => [.. bytes[..place], .. noise.Select(_ => byte.MaxValue)],
            3 => [.. bytes[..place], noise[0], .. bytes[place..]],
            _ => [.. bytes[..place], random.Pick<byte>(0, 1, 127, 255, noise[0]), .. bytes.Skip(place + 1)],
        };
    }
}
