using System.Text.Json.Nodes;

namespace WaveletCodec.Lab.Tests;

/// <summary>Codecs made of small shell scripts.</summary>
public class CommandCodecTests : SweepTest
{
    public CommandCodecTests() => Assert.SkipWhen(OperatingSystem.IsWindows(), "The scripts need a POSIX shell.");

    [Fact]
    public void Arguments_arrive_as_written_and_are_recorded()
    {
        const string Awkward = "two words; $HOME `id` *";
        var codec = Scripted($"cp \"$1\" \"$2\"; printf '%s|' \"$@\" > '{PathOf("seen")}'", extraArgument: Awkward);

        var summary = Sweep.Run([Image("-my image")], Options(codec) with { Rates = [0.5] });

        Assert.Equal(1, summary.Points);
        Assert.Equal($"input.ppm|coded.bin|0.5|{Awkward}|", File.ReadAllText(PathOf("seen")));
        Assert.Equal(Awkward, (string)SummaryJson()["codecs"][0]["encode"][5]);
        Assert.Equal("mine 1.2", (string)SummaryJson()["codecs"][0]["version"]);
    }

    [Theory]
    [InlineData("bpp", "0.5")]
    [InlineData("bytes", "400")]
    [InlineData("ratio", "48")]
    public void A_rate_is_asked_for_in_the_codecs_own_terms(string control, string setting)
    {
        Sweep.Run([Image("a")], Options(Scripted("cp \"$1\" \"$2\"", control)) with { Rates = [0.5] });

        Assert.Equal(setting, Assert.Single(CsvRows())[2]);
    }

    [Theory]
    [InlineData("echo starting; echo 'Error: no licence' >&2; exit 3", "sh exited with 3: Error: no licence")]
    [InlineData("true", "sh wrote no coded.bin.")]
    [InlineData("echo x > \"$2\"", "The file is cut short.")]
    public void A_failing_command_is_reported_once_and_the_rest_go_on(string script, string said)
    {
        var summary = Sweep.Run([Image("a")], Options(new ToyCodec("toy"), Scripted(script)));

        Assert.Equal(new("a", "mine", $"at 0.125 bpp: {said}", IsFailure: true), Assert.Single(summary.Problems));
        Assert.Equal(5, summary.Points);
    }

    [Fact]
    public void A_changed_script_is_measured_again()
    {
        string[] images = [Image("a")];
        int Reused(string script) => Sweep.Run(images, Options(Scripted(script)) with { Rates = [1] }).ReusedPoints;

        Assert.Equal([0, 1, 0], [Reused("cp \"$1\" \"$2\""), Reused("cp \"$1\" \"$2\""), Reused("cat \"$1\" > \"$2\"")]);
    }

    [Fact]
    public void A_missing_codec_names_its_package_and_stops_the_sweep_only_as_the_anchor()
    {
        var missing = Scripted("", program: "no-such-encoder");

        var problem = Assert.Single(Sweep.Run([Image("a")], Options(new ToyCodec("toy"), missing)).Problems);
        var error = Assert.Throws<SweepException>(() => Sweep.Run([Image("a")], Options(missing)));

        Assert.Equal(new(null, "mine", "left out: no-such-encoder is not installed; it comes in the package mine-tools.", IsFailure: false), problem);
        Assert.Contains("mine-tools", error.Message);
    }

    [Theory]
    [InlineData(4, 255, "alpha")]
    [InlineData(1, 4095, "12-bit")]
    [InlineData(3, 100, "maximum is 100")]
    public void An_image_that_a_codec_would_change_is_left_out(int channels, int maxValue, string reason)
    {
        var summary = Sweep.Run([Image("a", Pictures.Stripes(20, 20, channels, maxValue))], Options(Scripted("cp \"$1\" \"$2\"")));

        Assert.Equal(0, summary.Points);
        Assert.Contains(reason, Assert.Single(summary.Problems).Message);
    }

    [Fact(Timeout = 30_000)]
    public async Task Cancelling_ends_a_command_that_hangs()
    {
        using var stop = new CancellationTokenSource();
        var options = Options(Scripted($"touch '{PathOf("started")}'; sleep 600"));
        var sweep = Task.Run(() => Sweep.Run([Image("a")], options, stop.Token));
        while (!File.Exists(PathOf("started")) && !sweep.IsCompleted)
        {
            await Task.Delay(10, TestContext.Current.CancellationToken);
        }

        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => sweep);
    }

    private Codec Scripted(string script, string control = "bpp", string extraArgument = "", string program = "sh")
    {
        Text("encode.sh", script);
        var definition = new JsonObject
        {
            ["name"] = "mine",
            ["package"] = "mine-tools",
            ["extension"] = "bin",
            ["control"] = control,
            ["encode"] = new JsonArray(program, "{here}/encode.sh", "{input}", "{coded}", "{setting}", extraArgument),
            ["decode"] = new JsonArray("cp", "{coded}", "{output}"),
            ["version"] = new JsonArray("echo", "This is mine 1.2."),
            ["versionMarker"] = "mine",
        };
        return Codec.Load(Text("mine.json", definition.ToJsonString()))[0];
    }
}
