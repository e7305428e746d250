using WaveletCodec.Coders;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Container;
using WaveletCodec.Modeling;
using WaveletCodec.Pixels;
using WaveletCodec.Support;
using WaveletCodec.Tests.Support;

namespace WaveletCodec.Tests.Container;

/// <summary>Changes a file's payloads, or takes a field of its header to an extreme that the format allows.</summary>
internal static class Mutations
{
    public static FileParts Change(FileParts parts, Random random)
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
                Header header = Change(parts.Header, random);
                return parts with { Header = header, Pixels = [.. Chunks(parts, header)] };
        }
    }

    // Each kind of tile keeps chunks of its own kind, where the file had any.
    private static IEnumerable<byte[]> Chunks(FileParts parts, Header header)
    {
        ChunkKind[] kinds = [.. parts.Header.Parts.SelectMany(part => Enumerable.Repeat(part.Kind, part.Tiles.Count * part.Tiles.Layers))];
        foreach (var (kind, tiles) in header.Parts)
        {
            byte[][] own = kinds.Contains(kind) ? [.. parts.Pixels.Where((_, index) => kinds[index] == kind)] : parts.Pixels;
            for (int index = 0; index < tiles.Count * tiles.Layers; index++)
            {
                yield return own[index % own.Length];
            }
        }
    }

    private static Header Change(Header header, Random random)
    {
        header = random.Next(10) switch
        {
            0 => header with { Width = random.Pick(1, 2, random.Next(1, 70), random.Next(1, 150)), Height = random.Pick(1, 3, random.Next(1, 70), random.Next(1, 150)) },
            1 => random.Next(2) == 0 ? header with { Width = random.Next(1, 4), Height = random.Next(1, 700) } : header with { Width = random.Next(1, 700), Height = random.Next(1, 4) },
            2 => header with { Layout = Layout(random) },
            3 or 4 when header.Pixels is not null || random.Next(3) == 0 => ChangeParts(header, random),
            _ when header.Wavelet is not null => header with { Wavelet = Change(header.Wavelet, random) },
            _ => ChangeParts(header, random),
        };

        // The wavelet's picture follows the image.
        bool hasRanges = header.Wavelet is not null && (header.Ranges is not null || header.Layout.IsWide || header.Pixels?.MissingShift is not null);
        Region picture = header.Image.Shrink(header.PreviewHalvings);
        return header with
        {
            Ranges = hasRanges ? new([.. Enumerable.Range(0, header.Layout.Channels).Select(_ => new SampleRange(random.Pick(0, -1e39, 1e39, 5), random.Pick(0, 1e-300, 900, 1e39)))]) : null,
            Wavelet = header.Wavelet is not { } wavelet ? null : wavelet with
            {
                Width = picture.Width,
                Height = picture.Height,
                Layout = hasRanges ? SampleRanges.LayoutFor(header.Layout) : header.Layout,
                TileShift = Math.Max(random.Pick(wavelet.TileShift, 6), wavelet.Levels),
            },
        };
    }

    private static PixelLayout Layout(Random random)
    {
        var layout = new PixelLayout(random.Pick(1, 2, 3, 3, 4, 7, random.Next(1, 65)), random.Pick(Enum.GetValues<SampleType>()));
        layout = layout.IsWide ? layout : layout with { MaxValue = random.Pick(1, 100, 127, layout.MaxValue) };
        return layout with { NoData = random.Pick<double?>(null, null, 1, layout.Least, layout.Most) };
    }

    private static Header ChangeParts(Header header, Random random)
    {
        PixelCoding pixels = header.Pixels ?? new() { Effort = Effort.Fast, GraphicsShift = 6 };
        int? shift = random.Pick<int?>(null, 4, 5, 12);
        return random.Next(5) switch
        {
            0 => header with { Pixels = pixels with { PredictedShift = shift ?? 7 } },
            1 => header with { Pixels = pixels with { GraphicsShift = shift ?? 7 } },
            2 when header.Wavelet is not null => header with { Pixels = pixels with { MissingShift = shift }, PreviewHalvings = 0 },
            3 when header.Wavelet is not null => header with { Pixels = pixels with { MissingShift = null, GraphicsShift = 6 }, PreviewHalvings = random.Pick(1, 3, 8) },
            _ => header with { Pixels = pixels with { Bound = random.Pick<double?>(null, 0, double.Epsilon, 0.5, 1, 300, 1e10, double.MaxValue) } },
        };
    }

    private static WaveletCoding Change(WaveletCoding coding, Random random) => random.Next(coding.IsLossless ? 3 : 9) switch
    {
        0 => coding with { SeparateLevels = random.Pick(0, 1, 3, 5, 30), TileHeightShift = random.Pick(6, 7, 10) },
        1 => coding with { Levels = random.Pick(random.Next(7), random.Next(7), random.Next(31)), TileShift = random.Pick(6, 7, 10), StepOffsets = [] },
        2 => coding with { Model = random.Pick(Enum.GetValues<Model>()) },
        3 => coding with { Step = random.Pick(WaveletFields.LeastStep, WaveletFields.LargestStep, 1, 1e9f) },
        4 => coding with { StepOffsets = [.. Enumerable.Range(0, 3 * (coding.Levels + 1)).Select(_ => (sbyte)random.Pick(-128, 127, random.Next()))] },
        5 => coding with { HasStepMap = !coding.HasStepMap },
        6 => coding with { Restoration = random.Pick(1, 127) },
        7 => coding with { Bank = random.Pick([null, .. FilterBank.BuiltIn]) },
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
