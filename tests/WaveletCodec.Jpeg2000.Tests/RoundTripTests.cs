using System.Security.Cryptography;

namespace WaveletCodec.Jpeg2000.Tests;

public sealed class RoundTripTests
{
    [Theory]
    [MemberData(nameof(BothCoders), MemberType = typeof(Trips))]
    public void Every_depth_sign_and_count_of_channels_comes_back_exactly(Jpeg2000Format format)
    {
        var random = new Random(1);
        for (int bits = 1; bits <= 16; bits++)
        {
            foreach (bool isSigned in bits == 1 ? [false] : (bool[])[false, true])
            {
                SampleType type = bits <= 8 ? (isSigned ? SampleType.Signed8 : SampleType.Unsigned8) : isSigned ? SampleType.Signed16 : SampleType.Unsigned16;
                PixelLayout layout = new(random.Pick(1, 2, 3, 4, 5, 17), type) { MaxValue = (1 << (bits - (isSigned ? 1 : 0))) - 1 };

                // Only the extremes make the largest coefficients.
                PixelView image = bits % 2 == 0 ? Pictures.From(37, 21, layout, (_, _, _) => random.Next(2)) : Pictures.Noise(37, 21, layout);
                PixelView decoded = Decode(Encode(image, format));
                Assert.Equal(layout, decoded.Layout);
                AssertSame(image, decoded);
            }
        }
    }

    [Theory]
    [MemberData(nameof(BothCoders), MemberType = typeof(Trips))]
    public void Every_small_size_comes_back_at_any_count_of_levels(Jpeg2000Format format)
    {
        var random = new Random(2);
        int[] sides = [1, 2, 3, 4, 5, 8, 17, 63, 64, 65, 130];
        foreach (var (width, height) in sides.SelectMany(width => sides.Select(height => (width, height))))
        {
            PixelView image = Pictures.Noise(width, height, PixelLayout.Gray8);
            int levels = random.Next(1, 9);
            AssertSame(image, Decode(Encode(image, format, Exact with { Levels = levels })));
            Assert.InRange(Pictures.Psnr(image, Decode(Encode(image, format, For(Target.Quality(98)) with { Levels = levels }))), 36, double.PositiveInfinity);
        }
    }

    [Theory]
    [InlineData(Jpeg2000Format.Jp2)]
    [InlineData(Jpeg2000Format.J2k)]
    [InlineData(Jpeg2000Format.Jph)]
    [InlineData(Jpeg2000Format.Jhc)]
    public void A_file_says_what_it_is(Jpeg2000Format format)
    {
        byte[] file = Encode(Pictures.Photo(70, 50), format, Exact with { Levels = 3 });
        Jpeg2000FileInfo info = Jpeg2000Codec.Identify(file);
        Assert.True(Jpeg2000Codec.HasSignature(file));
        Assert.Equal((format, 70, 50, PixelLayout.Rgb8, file.Length), (info.Format, info.Width, info.Height, info.Layout, info.Length));
        Assert.Equal((1, 3, 1, true), (info.Tiles, info.Levels, info.Layers, info.IsReversible));
    }

    [Theory]
    [MemberData(nameof(BothCoders), MemberType = typeof(Trips))]
    public void The_container_keeps_the_metadata_and_what_the_samples_mean(Jpeg2000Format format)
    {
        PixelLayout layout = new(4, SampleType.Unsigned16) { MaxValue = 1000, HasAlpha = false, NoData = 7 };
        var metadata = new ImageMetadata
        {
            Exif = "II*\0exif"u8.ToArray(),
            Xmp = "<x/>"u8.ToArray(),
            IccProfile = (byte[])[.. new byte[16], .. "CMYK"u8],
            Gamma = 0.5,
            Resolution = new(300, 150, ResolutionUnit.Inch),
            Extras = ImageMetadata.None.Extras.Add("jp2:xml", "<a/>"u8.ToArray()).Add("png:tEXt", "k\0v"u8.ToArray()),
        };
        PixelView decoded = Decode(Encode(new(new byte[4 * 8], 2, 2, layout) { Metadata = metadata }, format));
        Assert.Equal(layout, decoded.Layout);
        Assert.Equal((metadata.Gamma, metadata.Resolution), (decoded.Metadata.Gamma, decoded.Metadata.Resolution));
        Assert.Equal(Blocks(metadata), Blocks(decoded.Metadata));

        static byte[][] Blocks(ImageMetadata all) =>
            [all.Exif.ToArray(), all.Xmp.ToArray(), all.IccProfile.ToArray(), .. all.Extras.OrderBy(extra => extra.Key, StringComparer.Ordinal).Select(extra => extra.Value.ToArray())];
    }

    [Fact]
    public void Bitmaps_are_read_and_filled_in_their_own_layout()
    {
        PixelView image = Pictures.Photo(45, 30, PixelLayout.Bgra8, padding: 5);
        using var reader = new Jpeg2000Reader(Encode(image));
        PixelBuffer planes = Pictures.Blank(45, 30, PixelLayout.Rgba8 with { IsPlanar = true }, padding: 3);
        Assert.Equal((30, 0), (reader.ReadRows(planes), reader.ReadRows(planes)));
        AssertSame(image, planes.View);
    }

    [Theory]
    [MemberData(nameof(BothCoders), MemberType = typeof(Trips))]
    public void Threads_rows_and_pipes_change_nothing(Jpeg2000Format format)
    {
        PixelView image = Pictures.Photo(400, 150);
        EncodeOptions options = For(Target.Bytes(9000)) with { Threads = 1 };
        byte[] file = Encode(image, format, options);
        using var streamed = new MemoryStream();
        Jpeg2000Codec.Encode(
            image.Info(), (first, count, rows) => image.Pixels.Span.Slice(first * image.Stride, count * image.Stride).CopyTo(rows), streamed, format, options with { Threads = 3 });
        Assert.Equal(file, streamed.ToArray());

        using DecodedImage piped = Jpeg2000Codec.Decode(new TestStream(file) { MostPerRead = 100 }, new() { Threads = 3 });
        AssertSame(Decode(file, new() { Threads = 1 }), piped.View);
    }

    // CI also runs this test with instruction sets switched off. A change to the encoder that is meant needs new hashes.
    [Theory]
    [InlineData(Jpeg2000Format.J2k, true, "9EB71C6E85B35F99")]
    [InlineData(Jpeg2000Format.J2k, false, "87636535531DBAE0")]
    [InlineData(Jpeg2000Format.Jhc, true, "5DE18220EB8FDD16")]
    [InlineData(Jpeg2000Format.Jhc, false, "C57E8C3C781D4813")]
    public void Golden_files_and_their_pixels_are_the_same_on_every_processor(Jpeg2000Format format, bool isExact, string hash)
    {
        PixelView image = Pictures.From(150, 90, PixelLayout.Rgb8, (x, y, channel) => ((x * y / 40) + (x * x * channel / 90) + (x * 7 % 5 * y % 11)) % 256 / 255.0);
        byte[] file = Encode(image, format, isExact ? Exact : For(Target.Bytes(3000)));
        Assert.Equal(hash, Convert.ToHexString(SHA256.HashData([.. file, .. Decode(file).Pixels.Span]))[..16]);
    }
}
