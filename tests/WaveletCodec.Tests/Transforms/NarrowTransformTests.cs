using WaveletCodec.Pixels;
using WaveletCodec.Simd;
using WaveletCodec.Support;
using WaveletCodec.Tests.Support;
using WaveletCodec.Transforms;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Transforms;

/// <summary>The 9/7 bank on 16-bit integers, which the fast effort uses for the two finest levels of 8-bit pictures.</summary>
public sealed unsafe class NarrowTransformTests : IDisposable
{
    private const int Longest = 100, Room = 320, Margin = 64, Rows = 16;

    private readonly Arena arena = new();
    private readonly short* input, output;
    private readonly short** inputs, outputs;

    public NarrowTransformTests()
    {
        var random = new Random(1);
        input = arena.Copy<short>([.. Enumerable.Range(0, Rows * Room).Select(_ => (short)random.Pick(0, short.MaxValue, short.MinValue, random.Next(-9999, 9999)))]);
        output = arena.Allocate<short>(Rows * Room);
        inputs = (short**)arena.Copy<nint>([.. Enumerable.Range(0, Rows).Select(row => (nint)(input + (row * Room) + Margin))]);
        outputs = (short**)arena.Copy<nint>([.. Enumerable.Range(0, Rows).Select(row => (nint)(output + (row * Room) + Margin))]);
    }

    public static MatrixTheoryData<string, int> Patterns => new(["9/7", "6/10"], [0, 1, 2, 3, 4, 6]);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Lifting_agrees_at_every_width_even_where_it_saturates(bool isForward)
    {
        Check(count => new LiftColumns(inputs, outputs, 1 + (count % 4), count, isForward));
    }

    [Fact]
    public void Folding_agrees_at_every_width_even_where_it_overflows()
    {
        Check(count => new FoldLines(inputs, outputs[0], outputs[1], count));
        Check(count => new UnfoldColumns(inputs, outputs[0], outputs[1], count));
        Check(count => new UnfoldRow(inputs[0], inputs[1], outputs[0], count), 2);
    }

    [Fact]
    public void Rows_are_split_merged_and_rounded_alike_at_every_width()
    {
        short* centres = arena.Copy<short>([128, 128, 128, 255]);
        Check(count => new SplitNarrowRow(inputs[0], outputs[0], outputs[1], count));
        Check(count => new LiftRow(outputs[0], outputs[1], count));
        Check(count => new UnliftRow(inputs[0], inputs[1], outputs[0], count), 2);
        Check(count => new GatherPixels(inputs, centres, outputs[0], count), 2);
    }

    [Fact]
    public void Floats_beyond_16_bits_are_clamped_at_every_width()
    {
        float[] values = [.. Enumerable.Range(0, 37).Select(index => (index % 6) switch { 0 => 1e20f, 1 => -1e20f, 2 => 20000, 3 => -20000, 4 => 0.25f, _ => -1.3f })];
        short[] expected = [.. values.Select(value => (short)Math.Clamp(Math.Floor((value * 2.0) + 0.5), short.MinValue, short.MaxValue))];
        foreach (int bits in VectorWidths.Available.Append(0))
        {
            Kernel.Run(new NarrowRow(values, 2, output), bits);
            AssertSame<short>(expected, new(output, values.Length), bits);

            float[] back = new float[values.Length];
            Kernel.Run(new WidenRow(output, 0.5f, back), bits);
            Assert.Equal(expected.Select(value => value / 2f), back);
        }
    }

    [Fact]
    public void Bytes_are_read_and_written_alike_with_and_without_vectors()
    {
        foreach (var (size, count) in Enumerable.Range(1, NarrowSamples.LargestPixel).SelectMany(size => Enumerable.Range(0, Longest).Select(count => (size, count))))
        {
            byte[] plain = new byte[(count * size) + 16], vector = [.. plain];
            NarrowSamples.CloseGaps((byte*)input, size, plain.AsSpan(..^16), useVectors: false);
            NarrowSamples.CloseGaps((byte*)input, size, vector.AsSpan(..^16), useVectors: true);
            AssertSame<byte>(plain, vector, size);

            NarrowSamples.Read(plain.AsSpan(..^16), size, count % size, 128, outputs[0], useVectors: false);
            NarrowSamples.Read(plain.AsSpan(..^16), size, count % size, 128, outputs[1], useVectors: true);
            AssertSame<short>(new(outputs[0], Longest), new(outputs[1], Longest), size);
        }
    }

    [Theory]
    [MemberData(nameof(Patterns))]
    public void The_harshest_patterns_overflow_nothing(string name, int square)
    {
        // Chessboards, or else black and white at random, in the colours and in alpha.
        var random = new Random(2);
        byte[] pixels = [.. Enumerable.Range(0, 4 * 97 * 70).Select(index => (byte)(255 * (square == 0 ? random.Next(2) : ((index / 4 % 97 / square) + (index / 4 / 97 / square)) % 2)))];
        var image = new PixelView(pixels, 97, 70, PixelLayout.Rgba8);
        PixelView decoded = Decode(Wavelet.Encode(image, Fast with { Target = Target.Quality(100), Filter = Bank(name), Tune = Tune.Psnr }));

        Assert.InRange(image.Samples().Zip(decoded.Samples(), (first, second) => Math.Abs(first - second)).Max(), 0, 5);
    }

    [Fact]
    public void Nor_do_they_overflow_the_compact_levels_of_a_large_picture()
    {
        PixelView image = Pictures.From(48, 1100, PixelLayout.GrayAlpha8, (x, y, _) => ((x / (1 + (y / 200))) + (y / (1 + (y / 200)))) % 2);
        PixelView decoded = Decode(Wavelet.Encode(image, Fast with { Target = Target.Quality(100), Filter = Bank("10/18"), Tune = Tune.Psnr }));

        Assert.InRange(image.Samples().Zip(decoded.Samples(), (first, second) => Math.Abs(first - second)).Max(), 0, 5);
    }

    [Theory]
    [InlineData("9/7", 40)]
    [InlineData("9/7", 50)]
    [InlineData("6/10", 40)]
    [InlineData("6/10", 50)]
    public void Its_rounding_costs_next_to_nothing_beside_floats(string name, double decibels)
    {
        // The same taps as a bank of the caller's own take the way through floats.
        FilterBank bank = FilterBank.Named(name), own = FilterBank.Create([.. bank.AnalysisLowpass.Select(tap => tap + 1e-9)], bank.SynthesisLowpass.AsSpan());
        PixelView image = Pictures.Photo(256, 256);
        EncodeOptions options = Fast with { Target = Target.Psnr(decibels), Filter = bank };

        Assert.InRange(Wavelet.Encode(image, options).Length, 0, 1.015 * Wavelet.Encode(image, options with { Filter = own }).Length);
    }

    public void Dispose() => arena.Dispose();

    private void Check<TKernel>(Func<int, TKernel> create, int valuesPerItem = 1)
        where TKernel : IShortKernel
    {
        for (int count = 0; count <= Longest; count++)
        {
            VectorWidths.AssertAllAgree<short>(
                bits =>
                {
                    new Span<short>(input, Rows * Room).CopyTo(new(output, Rows * Room));
                    Kernel.RunOnShorts(create(count), bits);
                    return [.. Enumerable.Range(0, Rows).SelectMany(row => new Span<short>(outputs[row], count * valuesPerItem).ToArray())];
                },
                $"{typeof(TKernel).Name} of {count}");
        }
    }
}
