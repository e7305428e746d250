using WaveletCodec.Tests.Support;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests;

/// <summary>The public calls as a server or a pipeline uses them: odd streams, cancellation, progress, many at once, and misuse.</summary>
public sealed class WaveletTests
{
    private static readonly PixelView Image = Pictures.Photo(40, 1600);
    private static readonly byte[] Coded = Wavelet.Encode(Image, FastLossless);

    [Theory]
    [InlineData(true, int.MaxValue)]
    [InlineData(false, int.MaxValue)]
    [InlineData(false, 1)]
    public void Images_follow_each_other_in_any_stream_from_any_position(bool isSeekable, int mostPerRead)
    {
        PixelView second = Pictures.Photo(9, 7);
        using var stream = new TestStream([1, .. Coded, .. Coded, .. Wavelet.Encode(second, FastLossless), 2]) { IsSeekable = isSeekable, MostPerRead = mostPerRead };
        Assert.Equal(1, stream.ReadByte());
        var part = new DecodeOptions { Region = new(3, 700, 20, 30), Reduce = 1 };
        using DecodedImage region = Wavelet.Decode(stream, part), whole = Wavelet.Decode(stream), other = Wavelet.Decode(stream);
        AssertSame(Decode(Coded, part), region.View);
        AssertSame(Image, whole.View);
        AssertSame(second, other.View);
        Assert.Equal(2, stream.ReadByte());
    }

    [Fact]
    public async Task Async_calls_do_no_blocking_IO()
    {
        using var written = new MemoryStream();
        using var output = new TestStream(written) { IsAsyncOnly = true };
        await Wavelet.EncodeAsync(Image, output, FastLossless);
        using var writer = new WaveletWriter(output, Image.Info(), FastLossless);
        writer.WriteRows(Image);
        await writer.CompleteAsync();
        AssertSame<byte>([.. Coded, .. Coded], written.ToArray());

        using var input = new TestStream([.. Coded, .. Coded, .. Coded]) { IsAsyncOnly = true };
        using DecodedImage decoded = await Wavelet.DecodeAsync(input);
        using WaveletReader reader = await WaveletReader.OpenAsync(input, new() { Reduce = 2 });
        AssertSame(Image, decoded.View);
        Assert.Equal((400, 1600), (reader.Image.Height, (await Wavelet.IdentifyAsync(input)).Image.Height));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Cancelling_stops_the_work_at_once_and_writes_nothing(bool isSearch)
    {
        using var output = new MemoryStream();
        Cancel((progress, token) => Wavelet.Encode(Image, output, Fast with { Target = isSearch ? Target.Psnr(35) : Target.Lossless, Threads = 1, Progress = progress }, token));
        Assert.Equal(0, output.Length);
        Cancel((progress, token) => Wavelet.Decode(Coded, new() { Threads = 2, Progress = progress }, token));

        static void Cancel(Action<IProgress<double>, CancellationToken> work)
        {
            using var source = new CancellationTokenSource();
            int reports = 0;
            var listener = new Listener(_ =>
            {
                reports++;
                source.Cancel();
            });
            Assert.ThrowsAny<OperationCanceledException>(() => work(listener, source.Token));
            Assert.Equal(1, reports);
        }
    }

    [Fact]
    public void Progress_rises_to_one()
    {
        Check(progress => Wavelet.Encode(Image, Fast with { Threads = 1, Progress = progress }));
        Check(progress => Wavelet.Encode(Image, Fast with { Target = Target.BitsPerPixel(1), Progress = progress }));
        Check(progress => Decode(Coded, new() { Progress = progress }));

        static void Check(Action<IProgress<double>> work)
        {
            List<double> shares = [];
            work(new Listener(shares.Add));
            Assert.Equal(shares.Order(), shares);
            Assert.InRange(shares[0], 0, 0.5);
            Assert.Equal(1, shares[^1]);
        }
    }

    [Fact]
    public void Many_images_at_once_with_shared_options_give_the_same_as_one_at_a_time()
    {
        var (encode, decode) = (new EncodeOptions { Target = Target.BitsPerPixel(2) }, new DecodeOptions { Reduce = 1 });
        PixelView[] images = [.. Enumerable.Range(0, 24).Select(seed => Pictures.Photo(40 + seed, 50, seed: seed))];
        Assert.Equal(images.Select(Both), images.AsParallel().AsOrdered().WithDegreeOfParallelism(8).Select(Both).ToArray());

        string Both(PixelView image) => Wavelet.Encode(image, encode) is var file ? Convert.ToHexString([.. file, .. Decode(file, decode).Pixels.Span]) : null;
    }

    [Fact]
    public void Options_out_of_range_or_in_conflict_are_misuse() => Assert.All<Func<object>>(
        [
            () => Target.Quality(double.NaN), () => Target.Quality(101), () => Target.Bytes(0), () => Target.BitsPerPixel(-1), () => Target.Psnr(double.PositiveInfinity),
            () => new EncodeOptions { Levels = -1 }, () => new EncodeOptions { Effort = (Effort)3 }, () => new EncodeOptions { Target = null },
            () => new DecodeOptions { Reduce = 31 }, () => new DecodeOptions { Threads = -1 },
            () => new PixelLayout(65, SampleType.Unsigned8), () => PixelLayout.Gray8 with { MaxValue = 256 }, () => PixelLayout.Gray8 with { HasAlpha = true },
            () => new PixelView(new byte[11], 2, 2, PixelLayout.Rgb8), () => new PixelView(new byte[99], 2, 2, PixelLayout.Rgb8, stride: 5),
            () => new PixelView(new byte[99], int.MaxValue, int.MaxValue, PixelLayout.Rgba16), () => new PixelView(new byte[99], 0, 2, PixelLayout.Rgb8),
            () => Wavelet.Encode(null), () => Wavelet.Encode(Image, new MemoryStream([], writable: false)), () => Wavelet.Decode((Stream)null),
            () => Wavelet.Encode(Image, FastLossless with { Filter = Bank("9/7") }), () => Wavelet.Encode(Image, FastLossless with { Transform = Transform.Pyramid }),
            () => Wavelet.Encode(Image, Fast with { Transform = Transform.Pyramid, Filter = Bank("9/7") }),
            () => Wavelet.DecodeInto(new MemoryStream(Coded), Pictures.Blank(40, 10, PixelLayout.Rgb8)),
            () => new WaveletWriter(Stream.Null, new(0, 1, PixelLayout.Gray8)),
        ],
        misuse => Assert.ThrowsAny<ArgumentException>(misuse));

    [Fact]
    public void A_writer_takes_exactly_its_rows_once()
    {
        using var output = new MemoryStream();
        var writer = new WaveletWriter(output, Image.Info(), FastLossless);
        Assert.Throws<ArgumentException>(() => writer.WriteRows(Pictures.Photo(41, 1)));
        Assert.Throws<ArgumentException>(() => writer.WriteRows(Pictures.Photo(40, 1, PixelLayout.Bgr8)));
        writer.WriteRows(Image.Rows(0, 1000));
        Assert.Throws<InvalidOperationException>(() => writer.Complete());
        Assert.Throws<ArgumentException>(() => writer.WriteRows(Image.Rows(0, 601)));
        writer.WriteRows(Image.Rows(1000, 600));
        Assert.Equal(0, output.Length);
        writer.Complete();
        AssertSame<byte>(Coded, output.ToArray());
        Assert.Throws<InvalidOperationException>(() => writer.Complete());
        writer.Dispose();
        Assert.Throws<ObjectDisposedException>(() => writer.Complete());
    }

    [Fact]
    public void Nothing_goes_on_after_cancellation_or_disposal()
    {
        var (cancelled, band) = (new CancellationToken(canceled: true), Pictures.Blank(40, 10, PixelLayout.Rgb8));
        using var writer = new WaveletWriter(Stream.Null, Image.Info());
        Assert.ThrowsAny<OperationCanceledException>(() => writer.WriteRows(Image, cancelled));
        Assert.Throws<InvalidOperationException>(() => writer.WriteRows(Image));

        var reader = new WaveletReader(new MemoryStream(Coded));
        Assert.ThrowsAny<OperationCanceledException>(() => reader.ReadRows(band, cancelled));
        Assert.Throws<InvalidOperationException>(() => reader.ReadRows(band));
        reader.Dispose();
        reader.Dispose();
        Assert.Throws<ObjectDisposedException>(() => reader.ReadRows(band));

        DecodedImage decoded = Wavelet.Decode(Coded);
        decoded.Dispose();
        Assert.Throws<ObjectDisposedException>(() => decoded.View);
    }
}
