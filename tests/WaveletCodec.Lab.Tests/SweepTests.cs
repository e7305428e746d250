using WaveletCodec.Lab.Codecs;

namespace WaveletCodec.Lab.Tests;

public class SweepTests : SweepTest
{
    [Fact]
    public void A_codec_with_files_a_tenth_smaller_gains_ten_percent_by_every_metric()
    {
        var summary = Sweep.Run([Image("a", Pictures.Stripes(240, 168))], Options(new ToyCodec("anchor"), new ToyCodec("small") { Scale = 0.9 }));

        var small = summary.Codecs[1];
        Assert.All([small.BdRate, small.BdRateSsim, small.BdRateMsSsim, small.BdRateSsimulacra2], value => Assert.Equal(-10, value.Value, 1e-9));
        Assert.Equal(-20 * Math.Log10(0.9), small.BdPsnr.Value, 1e-9);
        Assert.Equal(240 * 168 / 2e3, small.EncodeSpeed.Value, 1e-9);
        Assert.Equal(0, summary.Codecs[0].BdRate);
        Assert.Empty(summary.Problems);
    }

    [Fact]
    public void A_lossless_sweep_compares_exact_files_and_names_the_codecs_that_have_none()
    {
        Codec[] codecs = [new ToyCodec("anchor") { Error = 0 }, new ToyCodec("small") { Error = 0, Scale = 0.8 }, new ToyCodec("cheat"), Codec.Peers[2]];

        var summary = Sweep.Run([Image("a"), Image("b")], Options(codecs) with { IsLossless = true });

        Assert.Equal([1, 0.8, null], summary.Codecs.Select(codec => codec.LosslessRatio));
        Assert.Equal(
            ["jpeg: warning: left out: it has no lossless mode.", "a: cheat: lossless: a sample came back off by 4.", "b: cheat: lossless: a sample came back off by 4."],
            summary.Problems.Select(problem => problem.ToString()));
        Assert.Contains("0.800x", summary.ToMarkdown());
        Assert.Contains("<td>0.800</td>", Output("report.html"));
        Assert.Equal(0.8, (double)SummaryJson()["losslessRatio"]["small"]);
    }

    [Fact]
    public void A_stopped_sweep_goes_on_where_it_stopped()
    {
        string[] images = [Image("a"), Image("b")];
        using var stop = new CancellationTokenSource();
        var interrupted = new ToyCodec("toy") { BeforeEncode = number => (number == 8 ? stop : null)?.Cancel() };
        Assert.ThrowsAny<OperationCanceledException>(() => Sweep.Run(images, Options(interrupted) with { Threads = 1 }, stop.Token));
        File.AppendAllText(Directory.GetFiles(PathOf("out/journal")).Single(), "{\"key\":\"half a li");

        var resumed = new ToyCodec("toy");
        var summary = Sweep.Run(images, Options(resumed));

        // Each image takes five rates and a crop.
        Assert.Equal(12 - 7, resumed.Encodes);
        Assert.Equal((10, 6), (summary.Points, summary.ReusedPoints));
    }

    [Fact]
    public void Only_a_changed_codec_is_measured_again()
    {
        string[] images = [Image("a")];
        Sweep.Run(images, Options(new ToyCodec("peer") { Scale = 2 }, new ToyCodec("ours")));

        ToyCodec peer = new("peer") { Scale = 2 }, ours = new("ours") { Build = "2" };
        Sweep.Run(images, Options(peer, ours));

        Assert.Equal((0, 6), (peer.Encodes, ours.Encodes));
        Assert.Contains("5 of the 10 points, with their times, come from an earlier run", Output("report.html"));
    }

    [Fact]
    public void An_image_counts_by_its_content_and_not_its_name()
    {
        Sweep.Run([Image("a")], Options(new ToyCodec("toy")));
        File.Move(PathOf("a"), PathOf("renamed"));

        Assert.Equal(5, Sweep.Run([PathOf("renamed")], Options(new ToyCodec("toy"))).ReusedPoints);
        Assert.Equal(0, Sweep.Run([Image("a")], Options(new ToyCodec("toy"))).ReusedPoints);
    }

    [Fact]
    public void A_copy_of_an_image_does_not_pass_for_an_earlier_run()
    {
        File.Copy(Image("a"), PathOf("copy"));

        Assert.Equal(0, Sweep.Run([PathOf("a"), PathOf("copy")], Options(new ToyCodec("toy")) with { Threads = 1 }).ReusedPoints);
    }

    [Fact]
    public void An_unreadable_image_is_reported_and_the_rest_go_on()
    {
        var summary = Sweep.Run([Text("cut", "no"), PathOf("missing"), Image("good")], Options(new ToyCodec("toy")));

        Assert.Equal(1, summary.Images);
        Assert.Equal([("cut", true), ("missing", true)], summary.Problems.Select(problem => (problem.Image, problem.IsFailure)));
        Assert.Equal("cut: The file is cut short.", summary.Problems[0].ToString());
    }

    [Fact]
    public void A_sweep_with_no_readable_image_keeps_the_old_report()
    {
        Sweep.Run([Image("good")], Options(new ToyCodec("toy")));

        var error = Assert.Throws<SweepException>(() => Sweep.Run([Text("cut", "no")], Options(new ToyCodec("toy"))));

        Assert.Contains("cut: The file is cut short.", error.Message);
        Assert.Contains("good", Output("results.csv"));
    }

    [Fact]
    public void A_failed_point_is_reported_and_tried_again_next_time()
    {
        string[] images = [Image("a")];
        var flaky = new ToyCodec("toy") { BeforeEncode = number => _ = number == 2 ? throw new CodecException("It broke.") : 0 };

        var problem = Assert.Single(Sweep.Run(images, Options(flaky) with { Threads = 1 }).Problems);
        var again = Sweep.Run(images, Options(new ToyCodec("toy")));

        Assert.Equal(new("a", "toy", "at 0.25 bpp: It broke.", IsFailure: true), problem);
        Assert.Equal((5, 4), (again.Points, again.ReusedPoints));
    }

    [Fact]
    public void A_small_overlap_says_how_small_and_none_spoils_only_that_pair()
    {
        Codec[] codecs = [new ToyCodec("anchor") { Error = 1 }, new ToyCodec("near") { Error = 6 }, new ToyCodec("far") { Error = 16 }];

        var summary = Sweep.Run([Image("a")], Options(codecs) with { Rates = [0.125, 0.25, 0.5, 1] });

        Assert.Equal(
            ["its BD-rate covers only 2.5 dB, 13.8% of the anchor's range.", "no BD-rate: its 6.0 to 24.0 dB do not overlap the anchor's 30.1 to 48.1 dB."],
            summary.Problems.Select(problem => problem.Message));
        Assert.Equal(500, (double)SummaryJson()["bdRate"]["near"], 1e-6);
        Assert.Null(SummaryJson()["bdRate"]["far"]);
    }

    [Fact]
    public void One_rate_gives_points_and_one_warning()
    {
        var summary = Sweep.Run([Image("a"), Image("b")], Options(new ToyCodec("toy")) with { Rates = [1] });

        Assert.Equal(2, summary.Points);
        Assert.Equal("A BD-rate needs at least two rates.", Assert.Single(summary.Problems).Message);
    }

    [Fact]
    public void Images_of_one_name_are_told_apart_by_their_folders()
    {
        Sweep.Run([Image("set/day/a"), Image("set/dusk/a"), PathOf("set/day/a")], Options(new ToyCodec("toy")) with { Rates = [1] });

        Assert.Equal(["day/a", "dusk/a"], CsvRows().Select(row => row[0]));
    }

    [Fact]
    public void Progress_rises_to_one_and_threads_do_not_change_the_results()
    {
        string[] images = [Image("a"), Image("b"), Image("c")];
        var shares = new Shares();
        Sweep.Run(images, Options(new ToyCodec("toy")) with { Threads = 4, Progress = shares });
        Sweep.Run(images, Options(new ToyCodec("toy")) with { Threads = 1, Folder = PathOf("serial") });

        Assert.Equal(Enumerable.Range(1, 18).Select(done => done / 18.0), shares);
        Assert.Equal(File.ReadAllText(PathOf("serial/results.csv")), Output("results.csv"));
    }

    [Fact]
    public void Misuse_is_refused_before_any_work()
    {
        string[] images = [Image("a")];
        var toy = new ToyCodec("toy");

        Assert.Throws<ArgumentException>(() => Sweep.Run([], Options(toy)));
        Assert.Throws<ArgumentException>(() => Sweep.Run(images, Options()));
        Assert.Throws<ArgumentException>(() => Sweep.Run(images, Options(toy, toy)));
        Assert.Throws<ArgumentException>(() => Sweep.Run(images, Options(toy) with { Rates = [1, double.NaN] }));
        Assert.Throws<ArgumentOutOfRangeException>(() => Sweep.RunShard(images, Options(toy), 3, 2));
        Assert.False(Directory.Exists(PathOf("out")));
    }

    private sealed class Shares : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
