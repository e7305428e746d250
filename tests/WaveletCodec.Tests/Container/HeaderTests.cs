using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Container;

public sealed class HeaderTests
{
    private static readonly byte[] Small = Wavelet.Encode(Pictures.Photo(30, 20), Fast);
    private static readonly FileParts Parts = FileParts.Of(Small);

    [Fact]
    public void A_file_says_what_it_holds()
    {
        byte[] file = Wavelet.Encode(Pictures.Photo(70, 50, PixelLayout.Bgra8), new() { Filter = CustomBank, Levels = 4 });
        WaveletFileInfo info = Wavelet.Identify(file.AsMemory(0, FileParts.HeaderLength(file)));
        Assert.Equal(new ImageInfo(70, 50, PixelLayout.Rgba8), info.Image);
        Assert.Equal((2, file.Length, false, Effort.Balanced, Transform.Wavelet, 4), (info.FormatVersion, info.Length, info.IsLossless, info.Effort, info.Transform, info.Levels));
        Assert.Equal(CustomBank.AnalysisLowpass, info.Filter.AnalysisLowpass, (left, right) => Math.Abs(left - right) < 1e-7);
        Assert.Equal(file.Length - FileParts.HeaderLength(file), info.BytesPerLevel.Sum());
    }

    [Fact]
    public void Foreign_data_and_later_versions_are_told_apart_from_damage()
    {
        Assert.Contains("not a .wvl", Assert.Throws<UnsupportedFileException>(() => Decode("P6 1 1 255 abc"u8.ToArray())).Message);
        Assert.Contains("version 3", Assert.Throws<UnsupportedFileException>(() => Decode((byte[])[.. Small[..4], 3, .. Small[5..]])).Message);
    }

    [Theory]
    [InlineData(4, "sample type")]
    [InlineData(7, "model")]
    [InlineData(8, "transform")]
    public void An_unknown_value_is_named(int place, string field)
    {
        byte[] file = (Parts with { EditBody = body => [.. body[..place], 100, .. body[(place + 1)..]] }).ToFile();
        Assert.Contains($"{field} 100", Assert.Throws<UnsupportedFileException>(() => Decode(file)).Message);
    }

    [Fact]
    public void An_unknown_flag_is_named()
    {
        byte[] file = (Parts with { EditBody = body => [0x80, 1, .. body[1..]] }).ToFile();
        Assert.Contains("flags 128", Assert.Throws<UnsupportedFileException>(() => Decode(file)).Message);
    }

    [Fact]
    public void Even_chunk_types_and_extra_header_bytes_are_skipped()
    {
        byte[] file = (Parts with { Leading = [(1000, [1, 2, 3]), (12, [])], Trailing = [(40, [4])], EditBody = body => [.. body, 9, 9, 9] }).ToFile();
        using var stream = new MemoryStream([.. file, 7]);
        using DecodedImage decoded = Wavelet.Decode(stream);
        AssertSame(Decode(Small), decoded.View);
        Assert.Equal(7, stream.ReadByte());
    }

    [Fact]
    public void Odd_chunk_types_are_refused() => Assert.All(
        [Parts with { Leading = [(41, [1])] }, Parts with { Trailing = [(41, [1])] }],
        parts => Assert.Contains("chunk type 41", Assert.Throws<UnsupportedFileException>(() => Decode(parts.ToFile())).Message));

    [Theory]
    [InlineData(900_000, 900_000, "MaxSide")]
    [InlineData(int.MaxValue, 1, "MaxSide")]
    [InlineData(200_000, 200_000, "MaxPixels")]
    public void A_huge_claim_is_refused_before_anything_is_allocated(int width, int height, string limit)
    {
        byte[] file = new FileParts(Parts.Coding with { Width = width, Height = height }, [[1, 2, 3]]).ToFile();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(limit, Assert.Throws<LimitExceededException>(() => Decode(file)).Limit);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200_000);
    }

    [Fact]
    public void Raised_limits_do_not_let_sizes_overflow()
    {
        var options = new DecodeOptions { Limits = new() { MaxSide = int.MaxValue, MaxPixels = long.MaxValue, MaxLevels = 30 }, Region = new(0, 0, 1, 1) };
        Assert.Throws<DamagedFileException>(() => Decode(new FileParts(Parts.Coding with { Width = 900_000, Height = 900_000 }, [[1, 2, 3]]).ToFile(), options));
        WaveletCoding widest = Parts.Coding with { Width = int.MaxValue, Height = 1, Levels = 30, TileShift = 30 };
        Assert.Throws<LimitExceededException>(() => Decode(new FileParts(widest, [.. Enumerable.Repeat<byte[]>([], 8)]).ToFile(), options));
    }

    [Theory]
    [InlineData("MaxSide", 30)]
    [InlineData("MaxPixels", 600)]
    [InlineData("MaxChannels", 3)]
    [InlineData("MaxLevels", 2)]
    [InlineData("MaxFilterLength", 9)]
    [InlineData("MaxMetadataBytes", 100)]
    public void Each_limit_admits_its_value_and_no_more_both_ways(string name, int value)
    {
        var image = new PixelView(new byte[1800], 30, 20, PixelLayout.Rgb8) { Metadata = new() { Xmp = new byte[100] } };
        EncodeOptions options = Fast with { Filter = CustomBank, Levels = 2 };
        byte[] file = Wavelet.Encode(image, options with { Limits = With(value) });
        Assert.Equal(30, Decode(file, new() { Limits = With(value) }).Width);
        Assert.Equal(name, Assert.Throws<LimitExceededException>(() => Wavelet.Encode(image, options with { Limits = With(value - 1) })).Limit);
        Assert.Equal(name, Assert.Throws<LimitExceededException>(() => Wavelet.Identify(file, With(value - 1))).Limit);

        Limits With(int most)
        {
            var limits = new Limits();
            typeof(Limits).GetProperty(name).SetValue(limits, most);
            return limits;
        }
    }

    [Fact]
    public void Metadata_comes_back_and_its_loss_spares_the_pixels()
    {
        var metadata = new ImageMetadata
        {
            IccProfile = Pictures.Noise(1000, 100, PixelLayout.Gray8).Pixels,
            Exif = "MM\0*"u8.ToArray(),
            Xmp = "<x>é</x>"u8.ToArray(),
            Gamma = 0.45455,
            Resolution = new(300, 72.5, ResolutionUnit.Inch),
            Extras = ImageMetadata.None.Extras.Add("png:cHRM", new byte[] { 1, 2 }).Add("größe", default).Add("", new byte[] { 3 }),
        };
        byte[] file = Wavelet.Encode(new(Pictures.Photo(30, 20).Pixels, 30, 20, PixelLayout.Rgb8) { Metadata = metadata }, Fast);
        Assert.Equal(Describe(metadata), Describe(Decode(file, new() { Reduce = 1 }).Metadata));
        Assert.Equal(Describe(metadata), Describe(Wavelet.Identify(file).Image.Metadata));

        file[1000] ^= 1;
        using DecodedImage decoded = Wavelet.Decode(file, Partial);
        Assert.Equal([new Loss(null, 0, IsDamaged: true)], decoded.Losses);
        Assert.Equal(Describe(metadata with { IccProfile = default }), Describe(decoded.View.Metadata));
        AssertSame(Decode(Small), decoded.View);

        static string[] Describe(ImageMetadata items) =>
        [
            $"{Hex(items.IccProfile)} {Hex(items.Exif)} {Hex(items.Xmp)} {items.Gamma} {items.Resolution}",
            .. items.Extras.Select(extra => $"{extra.Key}={Hex(extra.Value)}").Order(),
        ];

        static string Hex(ReadOnlyMemory<byte> bytes) => Convert.ToHexString(bytes.Span);
    }
}
