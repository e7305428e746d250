namespace WaveletCodec.Jpeg2000.Tests;

public sealed class TargetTests
{
    private static readonly PixelView Photo = Pictures.Photo(260, 200);

    [Theory]
    [MemberData(nameof(BothCoders), MemberType = typeof(Trips))]
    public void A_size_is_nearly_filled_and_never_passed_and_more_bytes_give_a_better_picture(Jpeg2000Format format)
    {
        double worse = 20;
        foreach (int bytes in (int[])[800, 3000, 12000, 30000])
        {
            byte[] file = Encode(Photo, format, For(Target.Bytes(bytes)));
            Assert.InRange(file.Length, 0.97 * bytes, bytes);
            double decibels = Pictures.Psnr(Photo, Decode(file));
            Assert.InRange(decibels, worse + 2, 70);
            worse = decibels;
        }
    }

    [Theory]
    [MemberData(nameof(BothCoders), MemberType = typeof(Trips))]
    public void A_size_with_room_for_the_exact_file_gives_it_and_one_too_small_for_the_headers_is_refused(Jpeg2000Format format)
    {
        AssertSame(Photo, Decode(Encode(Photo, format, For(Target.BitsPerPixel(24)))));
        long least = Assert.Throws<TargetTooSmallException>(() => Encode(Photo, format, For(Target.Bytes(60)))).SmallestBytes;
        Assert.InRange(Encode(Photo, format, For(Target.Bytes(least))).Length, 61, least);
    }

    [Theory]
    [MemberData(nameof(BothCoders), MemberType = typeof(Trips))]
    public void A_psnr_is_reached_and_not_passed_by_much(Jpeg2000Format format)
    {
        foreach (PixelView image in (PixelView[])[Photo, Pictures.Photo(120, 90, PixelLayout.GrayAlpha16 with { MaxValue = 3000 })])
        {
            Assert.InRange(Pictures.Psnr(image, Decode(Encode(image, format, For(Target.Psnr(38))))), 38, 38.2);
        }
    }

    [Theory]
    [MemberData(nameof(BothCoders), MemberType = typeof(Trips))]
    public void Twelve_bits_that_are_stored_in_sixteen_are_not_wiped_out_by_a_quality(Jpeg2000Format format)
    {
        int[] shades = Pictures.Photo(120, 90, PixelLayout.Gray8).Samples();
        PixelView image = Pictures.From(120, 90, PixelLayout.Gray16, (x, y, _) => (30000 + (16 * shades[(y * 120) + x])) / 65535.0);
        Assert.InRange(Pictures.Psnr(image, Decode(Encode(image, format, For(Target.Quality(75))))) - (20 * Math.Log10(16)), 32, 50);
    }

    [Theory]
    [MemberData(nameof(BothCoders), MemberType = typeof(Trips))]
    public void Opaque_alpha_stays_opaque(Jpeg2000Format format)
    {
        PixelView image = Pictures.From(90, 70, PixelLayout.Rgba8, (x, y, channel) => channel == 3 ? 1 : x * y % 17 / 17.0);
        Assert.All(Decode(Encode(image, format, For(Target.Quality(20)))).Samples().Chunk(4), pixel => Assert.Equal(255, pixel[3]));
    }

    [Fact]
    public void The_tune_for_the_eye_gives_up_some_psnr()
    {
        double Decibels(Tune tune) => Pictures.Psnr(Photo, Decode(Encode(Photo, options: For(Target.Bytes(6000)) with { Tune = tune })));
        Assert.InRange(Decibels(Tune.Psnr) - Decibels(Tune.Visual), 0.05, 3);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Each_layer_improves_the_picture(bool isExact)
    {
        byte[] file = Encode(Photo, options: isExact ? Exact : For(Target.Bytes(16000)), layers: 4);
        double[] decibels = [.. Enumerable.Range(1, 4).Select(layers => Pictures.Psnr(Photo, Decode(file, layers: layers)))];
        Assert.All(decibels.Zip(decibels[1..]), pair => Assert.True(pair.Second > pair.First + 1, $"{pair}"));
        Assert.Equal(isExact, double.IsInfinity(decibels[3]));
    }

    [Fact]
    public void What_the_format_cannot_do_is_refused_by_name()
    {
        static void AssertRefused(string words, Action encode) => Assert.Contains(words, Assert.ThrowsAny<ArgumentException>(encode).Message, StringComparison.Ordinal);
        AssertRefused("quality layers", () => Encode(Photo, Jpeg2000Format.Jph, layers: 2));
        AssertRefused("layers", () => Encode(Photo, layers: 101));
        AssertRefused("no way to meet", () => Encode(Photo, options: For(Target.MaxError(2))));
        AssertRefused("pyramid", () => Encode(Photo, options: new() { Transform = Transform.Pyramid }));
        AssertRefused("10/18", () => Encode(Photo, options: new() { Filter = FilterBank.Named("10/18") }));
        AssertRefused("Float32", () => Encode(new(new byte[4], 1, 1, new(1, SampleType.Float32))));
        AssertRefused("no-data", () => Encode(new(new byte[1], 1, 1, PixelLayout.Gray8 with { NoData = 0 }), options: new()));
    }

    [Fact]
    public void Progress_rises_to_one_and_cancelling_stops_the_work()
    {
        List<double> heard = [];
        byte[] file = Encode(Photo, options: For(Target.Bytes(4000)) with { Progress = new Listener(heard.Add) });
        Assert.Equal(heard.Order(), heard);
        Assert.Equal(1, heard[^1]);

        using var stop = new CancellationTokenSource();
        var stopping = new Listener(_ => stop.Cancel());
        Assert.ThrowsAny<OperationCanceledException>(() => Jpeg2000Codec.Decode(file, new() { Progress = stopping }, cancellation: stop.Token));
        Assert.ThrowsAny<OperationCanceledException>(() => Jpeg2000Codec.Encode(Photo, cancellation: stop.Token));
    }
}
