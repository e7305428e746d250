using System.Globalization;
using static WaveletCodec.Jpeg2000.Tests.Support.Splices;

namespace WaveletCodec.Jpeg2000.Tests;

/// <summary>Changes small files of every kind. Only a picture or one of the codec's own exceptions may come of it.</summary>
public sealed class FuzzTests
{
    private static readonly Limits Small = new() { MaxPixels = 1 << 16, MaxMetadataBytes = 1 << 16 };

    [Fact]
    public void Changed_files_are_decoded_or_refused()
    {
        static int Setting(string name, int usual) => Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;
        byte[][] seeds = Seeds();
        int count = Setting("WAVELET_FUZZ_COUNT", 6000), accepted = 0;
        Dictionary<string, int> faults = [];
        foreach (int seed in Enumerable.Range(Setting("WAVELET_FUZZ_SEED", 0), count))
        {
            var random = new Random(seed);
            Exception failure = Record.Exception(() => Read(Changed(random.Pick(seeds), random), random));
            accepted += failure is null ? 1 : 0;

            // The checked mode maps each buffer apart, and thousands of tiles in a row use up the mappings that a process may have.
            if (failure is not (null or WaveletException or InsufficientMemoryException { TargetSite.DeclaringType.Name: "FencedPages" }))
            {
                faults.TryAdd($"{failure.GetType().Name}: {failure.StackTrace}", seed);
            }
        }

        Assert.True(faults.Count == 0, string.Join("\n\n", faults.Select(fault => $"Seed {fault.Value}: {fault.Key}")));
        Assert.InRange(accepted, count / 5, count);
    }

    private static void Read(byte[] file, Random random)
    {
        Jpeg2000FileInfo info = Jpeg2000Codec.Identify(file, Small);
        var options = new DecodeOptions { Limits = Small, AllowPartial = random.Next(4) > 0, Threads = random.Next(20) == 0 ? 2 : 1 };
        if (random.Next(4) == 0)
        {
            Jpeg2000Codec.DecodeComponents(file, (_, component, _, row) => Assert.Equal(component.Width, row.Length), options);
            return;
        }

        // A reduction must leave a pixel, wherever the picture lies.
        if (random.Next(2) == 0 && Math.Min(info.Width, info.Height) >= 8)
        {
            (int x, int y) = (random.Next(info.Width), random.Next(info.Height));
            options = options with { Reduce = random.Next(4), Region = new(x, y, random.Next(1, info.Width - x + 1), random.Next(1, info.Height - y + 1)) };
        }

        Jpeg2000Codec.Decode(new TestStream(file) { IsSeekable = random.Next(4) > 0 }, options, random.Pick<int?>(null, null, 1, 2)).Dispose();
    }

    private static byte[] Changed(byte[] seed, Random random)
    {
        byte[][] words = [[0], [1], [2], [3], [5], [0x40], [0x7F], [0x80], [0xFF], [0, 0, 0, 0], [0xFF, 0xFF], [0x7F, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0xFF]];
        List<byte> file = [.. seed];
        for (int change = random.Next(1, 5); change > 0 && file.Count > 0; change--)
        {
            int at = random.Next(random.Next(3) > 0 ? Math.Min(file.Count, 160) : file.Count);
            byte[] word = random.Next(3) switch { 0 => random.Pick(words), 1 => [(byte)random.Next(256)], _ => [(byte)(file[at] ^ (1 << random.Next(8)))] };
            file.RemoveRange(at, Math.Min(file.Count - at, random.Next(30) switch { 0 => file.Count, 1 => random.Next(9), _ => word.Length }));
            file.InsertRange(at, word);
        }

        return [.. file];
    }

    private static byte[][] Seeds()
    {
        (PixelView color, PixelView grey) = (Pictures.Photo(37, 26), Pictures.Noise(70, 9, PixelLayout.Gray16));
        var metadata = new ImageMetadata { Xmp = "<x/>"u8.ToArray(), Gamma = 2, Resolution = new(72, 72, ResolutionUnit.Inch) };
        byte[] layered = Encode(color, layers: 3), quick = Encode(color, Jpeg2000Format.Jhc, For(Target.Quality(90))), deep = Encode(grey);
        byte[] subsampled = Components(Pictures.Photo(24, 16, PixelLayout.Gray8), Pictures.Noise(12, 8, PixelLayout.Gray8), Pictures.Noise(12, 8, PixelLayout.Gray8));
        byte[] offsets = [.. new[] { 42, 29, 5, 3, 16, 11, 1, 2 }.SelectMany(value => Big(value))];
        return
        [
            layered, quick, deep, subsampled, Encode(grey, Jpeg2000Format.Jhc), Encode(color, options: For(Target.Quality(90))),
            Encode(new(grey.Pixels, 35, 9, PixelLayout.GrayAlpha16) { Metadata = metadata }, Jpeg2000Format.Jph),
            Tiled(Pictures.Photo(1030, 3), Jpeg2000Format.Jhc, For(Target.Quality(70))), Boxed(subsampled, ColorSpace(18)),
            Boxed(deep, Box("pclr", 0, 2, 2, 7, 0x8B, 1, 2, 3, 4, 5, 6), Box("cmap", 0, 0, 1, 0, 0, 0, 1, 1), Box("cdef", 0, 1, 0, 1, 0, 2, 0, 0)),

            // The packets of these no longer fit their headers, which takes nonsense into every style of block and packet.
            layered.With(Size, 2, offsets), quick.With(Size, 2, offsets), deep.With(CodingStyle, 8, 0x01), deep.With(CodingStyle, 8, 0x3F),
            layered.With(CodingStyle, 8, 0x40), layered.With(CodingStyle, 8, 0xC8), layered.Adding(Segment(0xFF5E, 0, 0, 5)),
            layered.Adding(Segment(CodingStyle, 7, 3, 0, 3, 1, 2, 0, 1, 0, 1, 0x22, 0x32, 0x33)), layered.Adding(Segment(0xFF53, 1, 0, 1, 8, 0, 0, 1)),
            layered.Adding(Segment(0xFF5F, 0, 0, 0, 2, 2, 3, 4, 0, 1, 0, 3, 9, 3, 1)), layered.Adding(Segment(0xFF60, [0, 0, 0, 0, 60, .. Body(layered)[..60]])),
        ];
    }
}
