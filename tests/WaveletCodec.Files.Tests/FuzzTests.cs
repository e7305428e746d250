using System.Collections.Immutable;
using System.Globalization;
using System.IO.Hashing;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Formats.Tiff;
using SixLabors.ImageSharp.Formats.Tiff.Constants;
using SixLabors.ImageSharp.PixelFormats;
using static WaveletCodec.Files.Tests.Support.Makers;

namespace WaveletCodec.Files.Tests;

/// <summary>Changes small files of every format, and metadata of every kind. Only a file or a refusal with a cause may come of it.</summary>
public sealed class FuzzTests
{
    private static readonly Limits Small = new() { MaxPixels = 1 << 12, MaxPages = 8, MaxMetadataBytes = 1 << 16 };
    private static readonly byte[][] Seeds = [.. MakeSeeds()];

    [Fact]
    public void Changed_files_are_converted_or_refused() => Run(usualCount: 3000, random =>
    {
        byte[] file = WithSoundChunks(Changed(Seeds[random.Next(Seeds.Length)], random));
        if (random.Next(4) == 0)
        {
            Decode(Encode(file, Exact with { Limits = Small }).File, random);
        }
        else
        {
            ImageFile.Read(new MemoryStream(file), Small);
        }
    });

    [Fact]
    public void Changed_metadata_is_written_to_a_file_that_can_be_read_or_is_named()
    {
        ImageMetadata[] known = [.. Seeds.Select(seed => ImageFile.Read(new MemoryStream(seed)).View.Metadata).Where(metadata => metadata.Extras.Count + metadata.Exif.Length > 0)];
        string[] names = [.. known.SelectMany(metadata => metadata.Extras.Keys).Concat(["tiff:262", "tiff:338", "tiff:258", "tiff:254", "tiff:320", "png:IDAT", "png:", "jpeg:APP1"]).Distinct().Order()];
        PixelView[] images = [.. new[] { PixelLayout.Gray8, PixelLayout.Rgb8, PixelLayout.Rgba16, new(1, SampleType.Float32) }.Select(layout => Noise(layout, 6, 5))];
        Run(usualCount: 600, random =>
        {
            var (metadata, image) = (known[random.Next(known.Length)], images[random.Next(images.Length)]);
            byte[] Sometimes(ReadOnlyMemory<byte> block) => random.Next(2) == 0 || block.IsEmpty ? block.ToArray() : Changed(block.ToArray(), random);
            var extras = metadata.Extras.OrderBy(extra => extra.Key).ToImmutableDictionary(extra => extra.Key, extra => (ReadOnlyMemory<byte>)Sometimes(extra.Value));
            extras = extras.SetItem(names[random.Next(names.Length)], Sometimes(new byte[] { 3, 0, (byte)random.Next(7), 0 }));
            metadata = metadata with { Exif = Sometimes(metadata.Exif), Xmp = Sometimes(metadata.Xmp), Extras = extras };
            byte[] written = Decode(Wavelet.Encode(new PixelView(image.Pixels, 6, 5, image.Layout) { Metadata = metadata }, Exact), random);
            Assert.Null(Record.Exception(() => ImageFile.Read(new MemoryStream(written))));
        });
    }

    private static void Run(int usualCount, Action<Random> attempt)
    {
        static int Setting(string name, int usual) => Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;
        int count = Setting("WAVELET_FUZZ_COUNT", usualCount), accepted = 0;
        Dictionary<string, int> faults = [];
        foreach (int seed in Enumerable.Range(Setting("WAVELET_FUZZ_SEED", 0), count))
        {
            var failure = Record.Exception(() => attempt(new(seed)));
            accepted += failure is null ? 1 : 0;
            if (failure is not (null or InvalidDataException or NotSupportedException or WaveletException))
            {
                faults.TryAdd($"{failure.GetType().Name}: {failure.Message}\n{failure.StackTrace}", seed);
            }
        }

        Assert.True(faults.Count == 0, string.Join("\n\n", faults.Select(fault => $"Seed {fault.Value}: {fault.Key}")));
        Assert.InRange(accepted, count / 10, count);
    }

    private static byte[] Decode(byte[] coded, Random random)
    {
        FileFormat[] formats = [FileFormat.Tiff, FileFormat.Tiff, FileFormat.Png, FileFormat.Jpeg, FileFormat.Webp, FileFormat.Bmp, FileFormat.Pam, FileFormat.Npy, FileFormat.Pfm];
        var options = new DecodeOptions { Reduce = random.Next(2), Region = random.Next(3) == 0 ? new(0, 0, 1, 1) : null, Threads = 1 };
        return new Trip(coded, []).To(formats[random.Next(formats.Length)], options, new() { Page = random.Next(3) == 0 ? 0 : null }).File;
    }

    private static byte[] Changed(byte[] seed, Random random)
    {
        byte[][] words = [[0], [1], [3], [16], [0x80], [0xFF], [0, 0, 0, 0], [0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0x7F], [0x7F, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0xFF], Bytes("9999")];
        List<byte> file = [.. seed];
        for (int change = random.Next(1, 4); change > 0 && file.Count > 0; change--)
        {
            // Headers and directories lie near the ends.
            int near = random.Next(Math.Min(file.Count, 200)), at = random.Next(3) switch { 0 => near, 1 => file.Count - 1 - near, _ => random.Next(file.Count) };
            byte[] word = random.Next(2) == 0 ? words[random.Next(words.Length)] : [(byte)(file[at] ^ (1 << random.Next(8)))];
            file.RemoveRange(at, Math.Min(file.Count - at, random.Next(20) switch { 0 => file.Count, 1 => random.Next(9), _ => word.Length }));
            file.InsertRange(at, word);
        }

        return [.. file];
    }

    // So that a changed PNG gets past its checksums.
    private static byte[] WithSoundChunks(byte[] file)
    {
        for (int at = 8; file is [0x89, ..] && at + 12 <= file.Length && BitConverter.ToUInt32(Big(BitConverter.ToInt32(file, at))) is var length && length <= file.Length - at - 12; at += 12 + (int)length)
        {
            Big(Crc32.HashToUInt32(file.AsSpan(at + 4, 4 + (int)length))).CopyTo(file, at + 8 + length);
        }

        return file;
    }

    private static IEnumerable<byte[]> MakeSeeds()
    {
        var (grey, color) = (Noise(PixelLayout.Gray8, 8, 6), Waves(PixelLayout.Rgb8, 17, 9));
        byte[] exif = TiffMaker.File(new TiffMaker { [274] = 6, [282] = (72, 1), [34665] = new TiffMaker { [40962] = 8, [37396] = new ushort[] { 4, 3 } } }, new TiffMaker { Segments = [new byte[9]] });
        byte[] xmp = Bytes("<d exif:PixelXDimension='8' tiff:XResolution='72/1'><xmp:Thumbnails>a</xmp:Thumbnails></d>");
        byte[] resources = Bytes("8BIM\u0004\u0004\0\0\0\0\0\b\u001C\u0002x\0\u0003Sea");
        return
        [
            Png(Chunk("eXIf", exif), Chunk("sBIT", [5]), Chunk("tRNS", [0, 2]), Chunk("sCAL", Bytes("\u00011.5\02")), Chunk("iCCP", [1, 0, 0, .. Zlib(Profile("GRAY"))])),
            Png(2, 1, 2, 3, [0, 0x40], Chunk("PLTE", [1, 2, 3, 4, 5, 6]), Chunk("bKGD", [1]), Chunk("tEXt", Bytes($"Raw profile type exif\0\nexif\n1\n{Convert.ToHexString(exif)}"))),
            color.As<Rgb24>().Saved(new PngEncoder { InterlaceMethod = PngInterlaceMode.Adam7 }),
            Jpeg(Segment(0xE1, [.. "Exif\0\0"u8, .. exif]), Segment(0xE1, [.. "http://ns.adobe.com/xap/1.0/\0"u8, .. xmp]), Segment(0xED, [.. "Photoshop 3.0\0"u8, .. resources])),
            grey.Written(FileFormat.Jpeg), color.Written(FileFormat.Webp), color.Written(FileFormat.Webp, quality: 70), Noise(PixelLayout.Rgba8, 3, 3).Written(FileFormat.Bmp),
            Bmp(new byte[8]), Bmp([4, 1, 0, 0, 0, 3, 0, 1, 0, 0, 1, 1, 0, 1], hasRuns: true), Gif([0, 1, 1, 0], (byte)'!', 0xF9, 4, 1, 0, 0, 1, 0),
            Npy("<f4", "2, 1, 6", grey.Pixels.Span), Npy(">i2", "2, 2, 2, 3", grey.Pixels.Span, isColumnMajor: true), [.. "PF\n2 2\n-2\n"u8, .. grey.Pixels.Span],
            Bytes("P7\n# c\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE CMYK\nENDHDR\nabcd"),
            TiffMaker.Of(grey).With(
                (33550, new[] { 1.0, 2, 0 }), (33922, new double[6]), (34264, new double[16]), (34735, new ushort[] { 1, 1, 0, 1, 1025, 0, 1, 2 }), (42113, "3"), (282, (1, 3)),
                (700, xmp), (34377, resources), (34665, new TiffMaker { [37500] = new byte[9] })).ToFile(isBigEndian: true),
            TiffMaker.Of(Noise(PixelLayout.Gray8, 8, 2)).With((270, "ImageJ=1\nimages=3\nxorigin=2.5\n"), (279, 16), (50839, new byte[6])).Holding(grey.Pixels.ToArray()).ToFile(),
            TiffMaker.File(TiffMaker.Of(grey).With((270, "{\"shape\": [2, 6, 8]}"), (259, 50000)).Holding(Zstandard(grey.Pixels.ToArray())), TiffMaker.Of(grey).With((259, 34925)).Holding(Xz(grey.Pixels.ToArray()))),
            TiffMaker.Of(Noise(PixelLayout.Rgba8, 3, 4), photometric: 5).With((254, 1), (330, TiffMaker.Of(Noise(PixelLayout.Rgba8, 3, 4)).With((338, 1)))).ToFile(),
            TiffMaker.Of(Noise(PixelLayout.GrayAlpha8, 5, 3), photometric: 3).With((258, 4), (284, 2), (322, 4), (323, 4), (320, new ushort[48])).Holding(new byte[8], [], new byte[8], new byte[8]).ToFile(),
            TiffMaker.Of(Noise(PixelLayout.Rgb8, 4, 4), photometric: 6).With((530, new ushort[] { 2, 2 })).Holding(new byte[24]).ToFile(),
            TiffMaker.Of(Noise(new(1, SampleType.Float32), 4, 3)).With((259, 8), (317, 3)).Holding(Zlib(grey.Pixels.Span)).ToFile(),
            .. new[] { TiffCompression.Lzw, TiffCompression.PackBits, TiffCompression.Jpeg }
                .Select(compression => Noise(PixelLayout.Rgb8, 17, 5).As<Rgb24>().Saved(new TiffEncoder { Compression = compression })),
            .. new[] { TiffCompression.CcittGroup3Fax, TiffCompression.CcittGroup4Fax }
                .Select(compression => Waves(PixelLayout.Gray8, 90, 9).As<L8>().Saved(new TiffEncoder { Compression = compression, BitsPerPixel = TiffBitsPerPixel.Bit1 })),
        ];
    }
}
