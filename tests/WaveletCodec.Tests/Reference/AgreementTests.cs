using System.Text;
using WaveletCodec.Container;

namespace WaveletCodec.Tests.Reference;

/// <summary>The library and the decoder written from docs/format.md must give the same samples.</summary>
public class AgreementTests
{
    private static readonly Dictionary<string, EncodeOptions> Modes = new()
    {
        ["fast"] = new() { Effort = Effort.Fast },
        ["balanced"] = new() { Effort = Effort.Balanced },
        ["best"] = new() { Effort = Effort.Best },
        ["fast lossless"] = new() { Effort = Effort.Fast, Target = Target.Lossless, WaveletOnly = true },
        ["balanced lossless"] = new() { Effort = Effort.Balanced, Target = Target.Lossless, WaveletOnly = true },
        ["best lossless"] = new() { Effort = Effort.Best, Target = Target.Lossless, WaveletOnly = true },
        ["fast visual"] = new() { Effort = Effort.Fast, Tune = Tune.Visual },
        ["balanced visual"] = new() { Effort = Effort.Balanced, Tune = Tune.Visual },
        ["best visual"] = new() { Effort = Effort.Best, Tune = Tune.Visual },
        ["pyramid"] = new() { Transform = Transform.Pyramid },
        ["pyramid visual"] = new() { Transform = Transform.Pyramid, Tune = Tune.Visual },
    };

    private static readonly Dictionary<string, PixelLayout> Layouts = new()
    {
        ["grey"] = PixelLayout.Gray8,
        ["1-bit"] = PixelLayout.Gray8 with { MaxValue = 1 },
        ["5-bit"] = PixelLayout.Rgb8 with { MaxValue = 31 },
        ["up to 1000"] = PixelLayout.Gray16 with { MaxValue = 1000 },
        ["16-bit"] = PixelLayout.Rgb16,
        ["signed 8-bit"] = new(3, SampleType.Signed8),
        ["signed 12-bit"] = new(1, SampleType.Signed16) { MaxValue = 2047 },
        ["grey and alpha"] = PixelLayout.GrayAlpha16,
        ["colour and alpha"] = PixelLayout.Rgba8,
        ["two channels and alpha"] = new(3, SampleType.Unsigned8) { HasAlpha = true },
        ["eight channels"] = new(8, SampleType.Unsigned8),
    };

    // Exchanging a bank's two filters gives another bank of the same kind.
    private static readonly Dictionary<string, FilterBank> Banks = FilterBank.BuiltIn
        .Concat(from name in new[] { "9/7", "6/10", "db3" }
                let bank = FilterBank.Named(name)
                select FilterBank.Create(bank.SynthesisLowpass.AsSpan(), bank.AnalysisLowpass.AsSpan(), $"{name} exchanged"))
        .Append(FilterBank.Create(Lowpass(-1, 7, 7, -1), Lowpass(1, 7, 7, 1), "4/4"))
        .ToDictionary(bank => bank.Name);

    public static TheoryData<string> EachMode => [.. Modes.Keys];

    public static TheoryData<string> EachBank => [.. Banks.Keys];

    public static TheoryData<int> EachSeed => [.. Enumerable.Range(0, 120)];

    public static MatrixTheoryData<string, string> EachLayout =>
        new(Layouts.Keys, ["fast", "balanced", "best", "fast lossless", "balanced lossless", "pyramid visual"]);

    [Theory]
    [MemberData(nameof(EachMode))]
    public void In_each_mode_at_each_reduction(string mode) =>
        AssertAgreement(Scenes.Varied(75, 46, PixelLayout.Rgb8), Modes[mode] with { Levels = 4 }, [0, 1, 2, 3, 4, 5, 7]);

    [Theory]
    [MemberData(nameof(EachMode))]
    public void Where_blocks_are_not_active(string mode) => AssertAgreement(Scenes.Varied(150, 100, PixelLayout.Gray8), Modes[mode]);

    [Theory]
    [MemberData(nameof(EachMode))]
    public void Across_tiles_and_long_runs(string mode)
    {
        AssertAgreement(Scenes.Varied(1100, 5, PixelLayout.Rgb8), Modes[mode] with { Levels = 5 }, [0, 2]);
        AssertAgreement(Scenes.Varied(4, 1061, PixelLayout.Gray8), Modes[mode]);
    }

    [Theory]
    [MemberData(nameof(EachMode))]
    public void At_tiny_sizes(string mode)
    {
        foreach (var (width, height) in new[] { (1, 1), (2, 1), (1, 9), (3, 2), (7, 5) })
        {
            AssertAgreement(Scenes.Noise(width, height, PixelLayout.Rgb8), Modes[mode] with { Levels = 3 });
        }
    }

    [Theory]
    [MemberData(nameof(EachMode))]
    public void With_few_levels_and_with_many(string mode)
    {
        foreach (int levels in new[] { 0, 1, 2, 12 })
        {
            AssertAgreement(Scenes.Varied(133, 9, PixelLayout.Gray8), Modes[mode] with { Levels = levels }, [0, 3]);
        }
    }

    [Theory]
    [MemberData(nameof(EachLayout))]
    public void In_each_layout(string layout, string mode) => AssertAgreement(Scenes.Varied(34, 21, Layouts[layout]), Modes[mode], [0, 1]);

    [Theory]
    [InlineData("fast")]
    [InlineData("balanced")]
    [InlineData("fast lossless")]
    public void In_each_group_when_a_reduction_ends_within_the_first_layer(string mode) =>
        AssertAgreement(Scenes.Varied(100, 20, PixelLayout.Rgba8), Modes[mode] with { Levels = 5 }, [4, 5, 6]);

    [Theory]
    [MemberData(nameof(EachBank))]
    public void With_each_bank(string bank)
    {
        // Sixteen bits show a difference in rounding that eight would hide.
        var options = new EncodeOptions { Filter = Banks[bank], Levels = 4 };
        AssertAgreement(Scenes.Varied(53, 38, PixelLayout.Gray16), options, [0, 1]);
        AssertAgreement(Scenes.Noise(6, 3, PixelLayout.Gray16), options);
    }

    [Theory]
    [InlineData(Effort.Fast)]
    [InlineData(Effort.Balanced)]
    [InlineData(Effort.Best)]
    public void From_the_coarsest_step_to_the_finest(Effort effort)
    {
        foreach (var target in new[] { Target.Quality(0), Target.Quality(30), Target.Quality(100), Target.Psnr(110), Target.Lossless })
        {
            var options = new EncodeOptions { Effort = effort, Target = target };
            AssertAgreement(Scenes.Varied(40, 24, PixelLayout.Rgb16), options);
            AssertAgreement(Scenes.Noise(24, 16, PixelLayout.Gray16), options);
        }
    }

    [Theory]
    [MemberData(nameof(EachSeed))]
    public void On_files_that_no_encoder_made(int seed) =>
        AssertAgreement(InventedFile.Create(seed), new() { Reduce = seed % 5 == 0 ? seed % 7 : 0 });

    [Theory]
    [MemberData(nameof(EachSeed))]
    public void On_files_of_the_quad_model_that_no_encoder_made(int seed) =>
        AssertAgreement(InventedFile.Create(seed, laneModel: 3), new() { Reduce = seed % 3 == 0 ? seed % 8 : 0 });

    [Theory]
    [MemberData(nameof(EachSeed))]
    public void On_files_of_the_tabled_models_that_no_encoder_made(int seed) =>
        AssertAgreement(InventedFile.Create(seed, laneModel: 4 + (seed % 2)), new() { Reduce = seed % 5 == 0 ? seed % 8 : 0 });

    [Theory]
    [InlineData("9/7")]
    [InlineData("6/10")]
    public void In_narrow_levels_at_odd_and_even_sizes(string bank)
    {
        foreach (var (width, height) in new[] { (4, 5), (5, 4), (6, 7), (9, 10), (71, 37), (38, 72) })
        {
            AssertAgreement(Scenes.Noise(width, height, PixelLayout.Rgba8), Modes["fast"] with { Filter = Banks[bank], Levels = 3 }, [0, 1, 2]);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(5)]
    public void Where_the_lowpass_band_is_halved(int levels) =>
        AssertAgreement(Scenes.Varied(4200, 9, PixelLayout.Rgba8), Modes["fast visual"] with { Levels = levels }, [1, 3, 6, 7, 9]);

    [Fact]
    public void On_metadata()
    {
        var metadata = new ImageMetadata
        {
            IccProfile = "profile"u8.ToArray(),
            Exif = "II*\0"u8.ToArray(),
            Xmp = "<x/>"u8.ToArray(),
            Gamma = 0.45455,
            Resolution = new(300, 150.5, ResolutionUnit.Centimeter),
            Extras = ImageMetadata.None.Extras.Add("größe", "large"u8.ToArray()),
        };
        byte[] file = Wavelet.Encode(new PixelView(Scenes.Varied(20, 20, PixelLayout.Rgb8).Pixels, 20, 20, PixelLayout.Rgb8) { Metadata = metadata });

        var chunks = new Container(file).Metadata.ToDictionary(chunk => chunk.Type, chunk => chunk.Payload!);
        FieldReader density = new(chunks[8]), item = new(chunks[10]);
        Assert.Equal([0, 2, 4, 6, 8, 10], chunks.Keys.Order());
        Assert.Equal(["profile", "II*\0", "<x/>"], new[] { chunks[0], chunks[2], chunks[4] }.Select(Encoding.UTF8.GetString));
        Assert.Equal(0.45455, new FieldReader(chunks[6]).Double());
        Assert.Equal((300, 150.5, 2), (density.Double(), density.Double(), density.Number("unit")));
        Assert.Equal("größe"u8, item.Bytes(item.Number("length")));
        Assert.Equal("large"u8, item.Bytes(item.Remaining));
        AssertAgreement(file, new());
    }

    [Theory]
    [InlineData("fast visual")]
    [InlineData("balanced")]
    [InlineData("best")]
    [InlineData("fast lossless")]
    public void When_a_chunk_is_damaged(string mode)
    {
        byte[] file = Wavelet.Encode(Scenes.Varied(1060, 4, PixelLayout.Gray8), Modes[mode] with { Levels = 4 });
        int end = file.Length;
        foreach (int length in Enumerable.Reverse(new Container(file).Header.PixelChunkLengths).Where(length => length > 0))
        {
            byte[] damaged = [.. file];
            damaged[end - 1] ^= 1;
            AssertAgreement(damaged, new() { AllowPartial = true });
            end -= length + 4;
        }
    }

    private static double[] Lowpass(params int[] taps) => [.. taps.Select(tap => tap * Math.Sqrt(2) / taps.Sum())];

    private static void AssertAgreement(PixelView image, EncodeOptions options, int[]? reductions = null)
    {
        byte[] file = Wavelet.Encode(image, options);
        foreach (int reduce in reductions ?? [0])
        {
            AssertAgreement(file, new DecodeOptions { Reduce = reduce });
        }
    }

    private static void AssertAgreement(byte[] file, DecodeOptions options)
    {
        using var decoded = Wavelet.Decode(file, options);
        var (width, height, samples) = ReferenceDecoder.Decode(file, options.Reduce);

        Assert.Equal((width, height), (decoded.View.Width, decoded.View.Height));
        int differences = samples.Zip(decoded.View.Pixels.ToArray()).Count(pair => pair.First != pair.Second);
        Assert.Equal(samples.Length, decoded.View.Pixels.Length);
        Assert.True(differences == 0, $"{differences} of {samples.Length} bytes differ at {width}x{height}, reduced by {options.Reduce} levels.");
    }
}
