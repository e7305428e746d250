using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Support;
using WaveletCodec.Tests.Support;

namespace WaveletCodec.Tests.Pipeline;

public sealed class ThreadTests
{
    // Only a failing test waits this long.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Theory]
    [InlineData(768, 512, Effort.Balanced, 1, new[] { 512, 256 })]
    [InlineData(512, 768, Effort.Best, 1, new[] { 256, 256 })]
    [InlineData(768, 512, Effort.Balanced, 0.5, new[] { 768 })]
    [InlineData(520, 900, Effort.Balanced, 1, new[] { 520 })]
    [InlineData(768, 512, Effort.Fast, 1, new[] { 768 })]
    public void A_small_picture_has_two_tiles_side_by_side_if_its_file_can_afford_them(int width, int height, Effort effort, double bitsPerPixel, int[] widths)
    {
        var options = new EncodeOptions { Effort = effort, Target = Target.BitsPerPixel(bitsPerPixel) };
        var tiles = EncoderChoices.Coding(new(width, height, PixelLayout.Rgb8), options, step: 10).Tiles;

        Assert.Equal(widths, Enumerable.Range(0, tiles.Count).Select(tile => tiles.Area(tile).Width));
    }

    [Fact]
    public void The_second_tile_costs_under_one_percent_in_size_and_error_together()
    {
        PixelView image = Pictures.Photo(768, 512, PixelLayout.Gray8);
        var options = new EncodeOptions { Target = Target.Quality(85), Tune = Tune.Psnr, WaveletOnly = true };
        byte[] split = Wavelet.Encode(image, options);

        // The same step, with tiles that were chosen for a small file.
        using var pass = new SinglePass(image.Info(), options with { Target = Target.Quality(0) }, FileParts.Of(split).Coding.Step, new Workers(1));
        pass.Add(new(image));
        using var coded = pass.Finish();
        using var stream = new MemoryStream();
        coded.WriteTo(stream, default);
        byte[] whole = stream.ToArray();

        // A decibel is worth about a fifth of a photograph's size.
        double loss = Pictures.Psnr(image, Codec.Decode(whole)) - Pictures.Psnr(image, Codec.Decode(split));
        Assert.Equal((1, 2), (FileParts.Of(whole).Coding.Tiles.Count, FileParts.Of(split).Coding.Tiles.Count));
        Assert.InRange((double)split.Length / whole.Length * (1 + (loss / 5)), 0, 1.01);
    }

    [Fact]
    public void Each_item_runs_once_and_no_worker_runs_two_at_a_time()
    {
        var workers = new Workers(4);
        using var backlog = new Backlog(workers);
        int[] runs = new int[200 * 10], busy = new int[workers.Count];
        for (int round = 0; round < 200; round++)
        {
            int first = round * 10;
            backlog.Add(7, (item, worker) => Run(first + item, worker));
            workers.ForEach(3, (item, worker) => Run(first + 7 + item, worker));
            backlog.Finish(allBut: 2);
            Assert.DoesNotContain(0, runs[..Math.Max(0, first - 10)]);
        }

        backlog.Finish();
        Assert.All(runs, count => Assert.Equal(1, count));

        void Run(int item, int worker)
        {
            Assert.Equal(1, Interlocked.Increment(ref busy[worker]));
            Thread.SpinWait(item % 13 * 20);
            Interlocked.Increment(ref runs[item]);
            Interlocked.Decrement(ref busy[worker]);
        }
    }

    [Fact]
    public void A_backlog_goes_on_without_its_caller_and_has_stopped_once_it_is_disposed()
    {
        using var started = new ManualResetEventSlim();
        int running = 0;
        var backlog = new Backlog(new Workers(2));
        backlog.Add(5, (_, _) =>
        {
            Interlocked.Increment(ref running);
            started.Set();
            try
            {
                for (; ; Thread.Yield())
                {
                    Checkpoint.Pass();
                }
            }
            finally
            {
                Interlocked.Decrement(ref running);
            }
        });

        Assert.True(started.Wait(Patience, TestContext.Current.CancellationToken));
        backlog.Dispose();
        Assert.Equal(0, running);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_failure_or_a_cancellation_reaches_the_caller_as_itself(int threads)
    {
        using var source = new CancellationTokenSource();
        var workers = new Workers(threads, source.Token);
        using var backlog = new Backlog(workers);
        Assert.Throws<InvalidDataException>(() => workers.ForEach(9, (item, _) => _ = item == 4 ? throw new InvalidDataException() : 0));

        backlog.Add(9, (item, _) => _ = item == 4 ? throw new InvalidDataException() : 0);
        Assert.Throws<InvalidDataException>(() => backlog.Finish());

        backlog.Add(9, (_, _) => source.Cancel());
        Assert.Equal(source.Token, Assert.Throws<OperationCanceledException>(() => backlog.Finish()).CancellationToken);
    }
}
