using WaveletCodec.Pyramid;
using WaveletCodec.Support;
using WaveletCodec.Tests.Support;
using WaveletCodec.Transforms;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Transforms;

public sealed class WaveletTransformTests
{
    private static readonly Orientation[] Orientations = Enum.GetValues<Orientation>();

    public static TheoryData<string> Banks => [.. FilterBank.BuiltIn.Select(bank => bank.Name), "custom"];

    [Theory]
    [MemberData(nameof(Banks))]
    public void Every_short_size_gives_as_many_coefficients_and_reconstructs(string name)
    {
        foreach (var (width, height) in ShortSizes())
        {
            float[] image = Noise(width, height);
            var bands = Subbands.Analyze(image, width, height, Bank(name), levels: 1 + ((width + height) % 6));
            int details = Enumerable.Range(1, bands.Levels).Sum(level => Orientations.Sum(orientation => bands.Detail(level, orientation).Samples.Length));
            Assert.Equal(image.Length, bands.Lowpass.Samples.Length + details);
            AssertClose([.. image.Select(value => (double)value)], bands.Synthesize(), $"{width}x{height}");
        }
    }

    [Theory]
    [MemberData(nameof(Banks))]
    public void A_level_is_plain_convolution_and_subsampling(string name)
    {
        FilterBank bank = Bank(name);
        foreach (var (width, height) in ShortSizes().Append((150, 71)))
        {
            float[] image = Noise(width, height);
            double[] expected = RowsThenColumns([.. image.Select(value => (double)value)], width, line => Convolve(bank, line));
            var bands = Subbands.Analyze(image, width, height, bank, 1);
            Subband[] parts = [bands.Lowpass, .. Orientations.Select(orientation => bands.Detail(1, orientation))];
            AssertClose(expected, Interleave(width, height, (band, x, y) => parts[band].Samples[(y * parts[band].Width) + x]), $"{width}x{height}");
        }
    }

    [Fact]
    public void Lifting_is_the_integer_5_3_of_JPEG_2000()
    {
        foreach (var (width, height) in ShortSizes().Append((150, 71)))
        {
            using var arena = new Arena();
            float[] image = [.. Noise(width, height).Select(value => MathF.Round(value * 65535))];
            var bands = new Coefficients(arena, new Decomposition(new(0, 0, width, height), 1, 1, new WaveletFilter(Bank("5/3"), isInteger: true)));
            new Analyzer(arena, bands, new Workers(1), height).Push(height, (y, rows) => image.AsSpan(y * width, width).CopyTo(rows[0].Span(0)));
            Assert.Equal(
                RowsThenColumns([.. image.Select(value => (double)value)], width, Lift),
                Interleave(width, height, (band, x, y) => (band == 0 ? bands.Lowpass(0) : bands.Detail(1, 0, band - 1)).Span(y)[x]).Select(value => (double)value));
        }
    }

    // Vetterli and Herley, section 2: the difference is (I - G0* H0) x, and H1 G0* = 0 while H0 G0* = I.
    [Theory]
    [InlineData("5/3")]
    [InlineData("9/7")]
    [InlineData("18/18")]
    [InlineData("db4")]
    public void The_difference_signal_of_a_pyramid_filtered_and_subsampled_is_the_highpass_subband(string name)
    {
        const int Width = 46, Height = 37;
        using var arena = new Arena();
        float[] image = Noise(Width, Height);
        var pyramid = new LaplacianPyramid(arena, new PyramidDecomposition(new(0, 0, Width, Height), 1, 1, new WaveletFilter(Bank(name))));
        for (int y = 0; y < Height; y++)
        {
            image.AsSpan(y * Width, Width).CopyTo(pyramid.Image[0].Span(y));
        }

        pyramid.Reduce();
        double[] difference = [.. Enumerable.Range(0, image.Length).Select(index => (double)pyramid.Output.Detail(1, 0, 0).Span(index / Width)[index % Width])];
        var bands = Subbands.Analyze(image, Width, Height, Bank(name), 1);
        AssertClose(RowsThenColumns(difference, Width, line => Convolve(Bank(name), line)), Interleave(Width, Height, Highpass), name);

        float Highpass(int band, int x, int y) => band > 0 && bands.Detail(1, Orientations[band - 1]) is var detail ? detail.Samples[(y * detail.Width) + x] : 0;
    }

    private static IEnumerable<(int Width, int Height)> ShortSizes() =>
        Enumerable.Range(1, 40).SelectMany(side => new[] { (side, 1), (1, side), (side, 2 + (side % 5)), (2 + (side % 3), side) });

    private static float[] Noise(int width, int height)
    {
        var random = new Random((width * 1000) + height);
        return [.. Enumerable.Range(0, width * height).Select(_ => (random.NextSingle() * 2) - 1)];
    }

    private static void AssertClose(double[] expected, float[] actual, string what)
    {
        double error = expected.Zip(actual, (left, right) => Math.Abs(left - right)).Max();
        Assert.True(expected.Length == actual.Length && error < 2e-5, $"{what}: off by {error}.");
    }

    private static float[] Interleave(int width, int height, Func<int, int, int, float> coefficient) =>
        [.. Enumerable.Range(0, width * height).Select(index => coefficient((index % width % 2) + (index / width % 2 * 2), index % width / 2, index / width / 2))];

    private static double[] RowsThenColumns(double[] image, int width, Func<double[], double[]> transform)
    {
        double[][] rows = [.. image.Chunk(width).Select(transform)];
        double[][] columns = [.. Enumerable.Range(0, width).Select(x => transform([.. rows.Select(row => row[x])]))];
        return [.. Enumerable.Range(0, image.Length).Select(index => columns[index % width][index / width])];
    }

    // One period of the line, as it goes on past its ends.
    private static Func<int, double> Extend(FilterBankKind kind, double[] line)
    {
        double[] period = kind switch
        {
            FilterBankKind.OddLength => [.. line, .. line.Skip(1).SkipLast(1).Reverse()],
            FilterBankKind.EvenLength => [.. line, .. Enumerable.Reverse(line)],
            _ => line[..(line.Length & ~1)],
        };
        return position => period[((position % period.Length) + period.Length) % period.Length];
    }

    // Lowpass outputs at even places and highpass ones at odd places. Centring a causal highpass can flip its sign.
    private static double[] Convolve(FilterBank bank, double[] line)
    {
        Func<int, double> sample = Extend(bank.Kind, line);
        int lowDelay = bank.AnalysisLowpass.Length / 2, highDelay = (bank.AnalysisHighpass.Length + 1) / 2;
        return [.. line.Select((value, place) =>
            place % 2 == 1 ? bank.AnalysisHighpass.Select((tap, lag) => tap * sample(place - 1 + highDelay - lag)).Sum() * Math.Pow(-1, highDelay)
            : bank.Kind == FilterBankKind.Orthonormal && place == line.Length - 1 ? value * Math.Sqrt(2)
            : bank.AnalysisLowpass.Select((tap, lag) => tap * sample(place + lowDelay - lag)).Sum())];
    }

    private static double[] Lift(double[] line)
    {
        Func<int, double> sample = Extend(FilterBankKind.OddLength, line);
        return [.. line.Select((value, place) => place % 2 == 1 ? High(place) : value + Math.Floor((High(place - 1) + High(place + 1) + 2) / 4))];

        double High(int place) => sample(place) - Math.Floor((sample(place - 1) + sample(place + 1)) / 2);
    }
}
