namespace WaveletCodec.Jpeg2000.Tests;

/// <summary>Regions, reduced sizes, and files that are cut.</summary>
public sealed class PartTests
{
    private static readonly PixelView Photo = Pictures.Photo(300, 270);

    [Theory]
    [InlineData(Jpeg2000Format.J2k, true, false)]
    [InlineData(Jpeg2000Format.J2k, false, true)]
    [InlineData(Jpeg2000Format.Jhc, true, true)]
    [InlineData(Jpeg2000Format.Jhc, false, false)]
    public void A_region_is_the_same_as_that_part_of_the_whole_at_every_size(Jpeg2000Format format, bool isExact, bool isTiled)
    {
        EncodeOptions options = isExact ? Exact : For(Target.Quality(80));
        byte[] file = isTiled ? Splices.Tiled(Photo, format, options) : Encode(Photo, format, options);
        var random = new Random(3);
        for (int reduce = 0; reduce <= 5; reduce++)
        {
            PixelView whole = Decode(file, new() { Reduce = reduce });
            for (int trial = 0; trial < 6; trial++)
            {
                (int x, int y) = (random.Next(Photo.Width), random.Next(Photo.Height));
                var part = new DecodeOptions { Reduce = reduce, Region = new(x, y, random.Next(1, Photo.Width - x + 1), random.Next(1, Photo.Height - y + 1)) };
                AssertSame(whole, part.DecodedArea(Photo.Width, Photo.Height), Decode(file, part));
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_reduced_picture_keeps_its_shades_also_past_the_last_level(int reduce)
    {
        PixelView ramp = Pictures.From(256, 32, PixelLayout.Gray8, (x, _, _) => x / 255.0);
        int[] row = Decode(Encode(ramp, options: For(Target.Quality(95)) with { Levels = 2 }), new() { Reduce = reduce }).Samples(new(0, 0, 256 >> reduce, 1));
        Assert.All(row.Index(), sample => Assert.InRange(sample.Item, (sample.Index << reduce) - 2, (sample.Index + 1) << reduce));
    }

    [Fact]
    public void A_large_picture_gives_its_parts_from_few_bytes_and_its_rows_in_little_memory()
    {
        PixelView image = Pictures.Noise(1100, 2600, PixelLayout.Gray8);
        byte[] file = Encode(image, Jpeg2000Format.Jph);
        foreach (DecodeOptions part in (DecodeOptions[])[new() { Region = new(600, 1400, 60, 60) }, new() { Reduce = 3 }])
        {
            using var input = new TestStream(file) { IsSeekable = true };
            Jpeg2000Codec.Decode(input, part).Dispose();
            Assert.InRange(input.BytesRead, 1, file.Length / 8);
        }

        var little = new DecodeOptions { Threads = 1, Limits = new() { MaxMemory = 2_500_000 } };
        using var reader = new Jpeg2000Reader(file, little);
        PixelBuffer strip = Pictures.Blank(image.Width, 100, image.Layout);
        for (int top = 0; reader.ReadRows(strip) > 0; top += 100)
        {
            Assert.True(strip.Pixels.Span.SequenceEqual(image.Pixels.Span.Slice(top * image.Width, 100 * image.Width)));
        }

        Assert.Equal(nameof(Limits.MaxMemory), Assert.Throws<LimitExceededException>(() => Decode(file, little)).Limit);
    }

    [Theory]
    [MemberData(nameof(BothCoders), MemberType = typeof(Trips))]
    public void A_file_that_is_cut_anywhere_is_refused_as_cut(Jpeg2000Format format)
    {
        byte[] file = Encode(Pictures.Photo(20, 12), format);
        Assert.All(Enumerable.Range(0, file.Length - 2), length => Assert.Throws<TruncatedFileException>(() => Decode(file[..length])));
        AssertSame(Decode(file), Decode(file[..^2]));
    }

    [Theory]
    [InlineData(Jpeg2000Format.Jp2, 5)]
    [InlineData(Jpeg2000Format.Jph, 1)]
    public void More_of_a_cut_file_gives_a_better_picture_and_the_loss_is_told(Jpeg2000Format format, int layers)
    {
        byte[] file = Encode(Photo, format, For(Target.Quality(90)), layers);
        double worse = 18;
        foreach (int share in (int[])[16, 4, 2])
        {
            Assert.True(Assert.Throws<TruncatedFileException>(() => Decode(file[..(file.Length / share)])).IsRecoverable);
            using DecodedImage decoded = Jpeg2000Codec.Decode(file.AsMemory(0, file.Length / share), Partial);
            Assert.False(Assert.Single(decoded.Losses).IsDamaged);
            Assert.InRange(Pictures.Psnr(Photo, decoded.View), worse + 0.3, 60);
            worse = Pictures.Psnr(Photo, decoded.View);
        }
    }

    [Fact]
    public void A_missing_tile_spoils_only_itself()
    {
        byte[] file = Splices.Tiled(Photo, Jpeg2000Format.J2k, Exact);
        int first = file.Find(Splices.StartOfTilePart), length = BitConverter.ToInt32(Splices.Big(BitConverter.ToInt32(file, first + 6)));
        file = [.. file[..first], .. file[(first + length)..]];
        Assert.True(Assert.Throws<DamagedFileException>(() => Decode(file)).IsRecoverable);
        AssertSame(Photo, new(0, 0, 300, 256), Decode(file, new() { Region = new(0, 0, 300, 256) }));

        using DecodedImage decoded = Jpeg2000Codec.Decode(file, Partial);
        Assert.Equal(new Loss(new(256, 256, 44, 14), Splices.Levels, IsDamaged: true), Assert.Single(decoded.Losses));
    }
}
