using WaveletCodec.Bands;
using WaveletCodec.Color;
using WaveletCodec.Networks;
using WaveletCodec.Pixels;
using WaveletCodec.RateControl;
using WaveletCodec.Restoration;
using WaveletCodec.Simd;
using WaveletCodec.Support;
using WaveletCodec.Tests.Support;
using WaveletCodec.Transforms;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Simd;

/// <summary>Each kernel gives the bits of its scalar form at every vector width and every short length.</summary>
public sealed unsafe class KernelTests : IDisposable
{
    private const int Longest = 140, Room = 512, Rows = 8;

    private readonly Arena arena = new();
    private readonly float* input, output;
    private readonly short* shorts;
    private readonly float** lines;

    public KernelTests()
    {
        var random = new Random(1);
        input = arena.Copy<float>([.. Enumerable.Range(0, Rows * Room).Select(_ => random.Pick(0, random.Next(-9, 9) / 2f, (random.NextSingle() - 0.5f) * 600))]);
        shorts = arena.Copy<short>([.. Enumerable.Range(0, 16 * Room).Select(_ => (short)random.Pick(0, short.MaxValue, -short.MaxValue, random.Next(-9999, 9999)))]);
        output = arena.Allocate<float>(Rows * Room);
        lines = (float**)arena.Copy<nint>([.. Enumerable.Range(0, Rows).Select(row => (nint)(In(row) + row))]);
    }

    [Fact]
    public void Convolution()
    {
        FilterWindow* windows = arena.Copy<FilterWindow>(
        [
            new(lines, In(0), In(1)) { Output = new(Out(0), Out(1)) },
            new(lines + 1, In(2), In(3)) { Output = new(Out(2), Out(3)) },
            new(lines, In(0), In(1)) { Output = PairOutput.Interleaved(Out(0)) },
        ]);
        Check(count => new Convolution(windows, 2, 1 + (count % (Rows - 1)), count));
        Check(count => new Convolution(windows + 2, 1, 1 + (count % Rows), count), 2);
    }

    [Fact]
    public void Packed_cells()
    {
        Cell none = default, narrow = new() { Values = shorts, Factor = 0.7f, IsNarrow = true }, wide = new() { Values = In(1), Factor = 1 };
        Cell* cells = arena.Copy([narrow, none, wide, none, none, none, none, wide, narrow, narrow, none, none]);
        nint* rows = arena.Copy<nint>([.. Enumerable.Range(0, Cell.Height).Select(row => (nint)(row * 4 * Cell.Width))]);
        nint* planes = arena.Copy([(nint)Out(0), (nint)Out(1), (nint)Out(2)]);
        Check(count => new UnpackCells<float>(cells, 4, 3, In(7) + count, (float**)planes, rows, (0, Cell.Height)), 2);
        Check(count => new UnpackCells<short>(cells, 4, 3, In(7) + count, (short**)planes, rows, (count % 2, Cell.Height)), 2);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Lifting_and_colour(bool isForward)
    {
        Check(count => new Lifting(lines, isForward, new(Out(0), Out(1)), count));
        Check(count => new ReversibleColor(Out(0), Out(1), Out(2), count, isForward));
        Check(count => new MixChannels<float>(In(0), In(1), In(2), new(Out(3), Out(4), Out(5)), Room / 2, Room, In(7), count));
        Check(count => new MixChannels<short>(shorts, shorts + Room, shorts + 1, new(Out(3), Out(4), Out(5)), Room / 2, Room, In(7), count));
    }

    [Fact]
    public void Row_arithmetic()
    {
        Check(count => new SplitRow<float>(In(0), Out(0), Out(1), count, 0.3f));
        Check(count => new SplitRow<short>(shorts, Out(0), Out(1), count, 0.3f));
        Check(count => new AddCovariance(new(In(0), In(1), In(2)), 12, 30, 2, Out(0), count & -Kernel.Lanes));
        Check(count => new MergeRow(In(0), In(1), Out(0), count, 0.3f), 2);
        Check(count => new BlendRows(In(0), 0.7f, In(1), -1.3f, Out(0), count));
        Check(count => new MultiplyRow(Out(0), In(1), count));
        Check(count => new SquaredDistance(In(0), In(1), count, Out(0)));
        Check(count => new BlockNorm(In(0), Kernel.Lanes, count % 17, Out(0)));
        Check(count => new RoundSamples(In(0), 0.5f, new Rounding(PixelLayout.Gray8, 0), (int*)Out(0), count));
        Check(count => new SnapSamples(In(0), new Rounding(PixelLayout.Gray8, 0), Out(0), count));
    }

    [Fact]
    public void Restoration_cells()
    {
        Check(count => new ToCellColor(In(0), In(1), In(2), count % 3, Out(0), count));
        Check(count => new CellInputs(In(0), Room, 9.5f, (short*)Out(0), 2 * Room, 2 * (count / 2)), 0.5);
        Check(count => new CellCorrections(shorts, Room, count % 3, count % 2 == 0, Out(0), Out(1), count), 2);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Network_layers(bool isHidden)
    {
        const int Inputs = 13, Outputs = 16;
        var layer = new NetworkLayer(Inputs, Outputs, new ReadOnlySpan<short>(shorts + (15 * Room), (Inputs + 1) * Outputs));
        nint* offsets = arena.Copy<nint>([.. Enumerable.Range(0, Inputs).Select(row => (nint)(row * (Room + 1)))]);
        for (int count = 0; count <= Longest; count++)
        {
            VectorWidths.AssertAllAgree<short>(
                bits =>
                {
                    layer.Run(shorts, offsets, new AllInputs(Inputs), (short*)output, Room, count, isHidden, bits);
                    return [.. Enumerable.Range(0, Outputs).SelectMany(row => new Span<short>((short*)output + (row * Room), count).ToArray())];
                },
                count);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Byte_layers(bool isHidden)
    {
        const int Pairs = 7, Outputs = 16;
        var random = new Random(2);
        sbyte[] weights = [.. Enumerable.Range(0, 2 * Pairs * Outputs).Select(_ => (sbyte)random.Pick(-64, 64, random.Next(-64, 65)))];
        var layer = new ByteLayer(2 * Pairs, new(shorts + (14 * Room), Outputs), [.. weights[..Outputs].Select(gain => (short)(7 * gain))], weights);
        nint* offsets = arena.Copy<nint>([.. Enumerable.Range(0, Pairs).Select(row => (nint)(row * (Room + 1)))]);
        for (int count = 0; count <= Longest; count++)
        {
            VectorWidths.AssertAllAgree<short>(
                bits =>
                {
                    layer.Run(shorts, offsets, new AllInputs(Pairs), (short*)output, Room, count, isHidden, bits);
                    return [.. Enumerable.Range(0, isHidden ? Outputs / 2 : Outputs).SelectMany(row => new Span<short>((short*)output + (row * Room), count).ToArray())];
                },
                count);
        }
    }

    [Fact]
    public void A_byte_layer_refuses_weights_on_which_processors_would_disagree() =>
        Assert.Throws<ArgumentException>(() => new ByteLayer(2, new short[8], new short[8], [65, .. new sbyte[15]]));

    [Fact]
    public void An_input_is_listed_wherever_it_is_not_zero_and_in_no_other_row_or_channel()
    {
        const int Channels = 5, PlaneSize = 6 * Restorer.Stride;
        short* cells = arena.Allocate<short>(Channels * PlaneSize);
        var live = new LiveInputs(arena, PlaneSize);
        for (int place = 0; place < 5 * Restorer.Stride; place++)
        {
            (int channel, int y, int x) = (place % Channels, place / Restorer.Stride, place % Restorer.Stride);
            cells[(channel * PlaneSize) + place] = -1;
            for (int row = 0; row < 3; row++)
            {
                SomeInputs list = live.Find(cells, Channels, row, LiveInputs.Stretch);
                bool isSeen = y - row is >= 0 and < 3 && x - LiveInputs.Stretch is >= 0 and < LiveInputs.Stretch + 2;
                Assert.Equal(
                    Enumerable.Range(3 * (y - row), isSeen ? 3 : 0).Select(tap => (tap * Channels) + channel),
                    Enumerable.Range(0, (int)list.Count).Select(item => (int)list[item]));
            }

            cells[(channel * PlaneSize) + place] = 0;
        }
    }

    [Fact]
    public void Samples_are_read_and_written_alike_with_and_without_vectors()
    {
        int* integers = arena.Copy<int>([.. Enumerable.Range(0, 5 * Room).Select(index => (int)shorts[index])]);
        foreach (PixelLayout layout in RangedTypes.SelectMany(type => Enumerable.Range(1, 5).Select(channels => new PixelLayout(channels, type))))
        {
            for (int count = 0; count <= 100; count++)
            {
                byte[] plain = new byte[(count * layout.BytesPerPixel) + 16], vector = [.. plain];
                SampleKernels.Write(integers, Room, layout.Channels, layout.SampleType, plain.AsSpan(..^16), useVectors: false);
                SampleKernels.Write(integers, Room, layout.Channels, layout.SampleType, vector.AsSpan(..^16), useVectors: true);
                AssertSame<byte>(plain, vector, layout);

                int offset = count % layout.Channels * layout.BytesPerSample;
                SampleKernels.Read(plain.AsSpan(..^16), layout.BytesPerPixel, offset, layout.SampleType, 100, Out(0), useVectors: false);
                SampleKernels.Read(plain.AsSpan(..^16), layout.BytesPerPixel, offset, layout.SampleType, 100, Out(1), useVectors: true);
                AssertSame<float>(new(Out(0), Room), new(Out(1), Room), layout);
            }
        }
    }

    [Fact]
    public void Portable_logarithms_and_powers_keep_their_stated_bounds()
    {
        for (float power = -100; power < 100; power += 0.0371f)
        {
            Assert.Equal(1, PortableMath.Exp2(power) / Math.Pow(2, power), 0.0033);
            Assert.Equal(power, PortableMath.Log2(MathF.Pow(2, power)), 0.0081);
        }
    }

    public void Dispose() => arena.Dispose();

    private float* In(int row) => input + (row * Room);

    private float* Out(int row) => output + (row * Room);

    // Kernels may fill their last vector, so only what was asked for is compared.
    private void Check<TKernel>(Func<int, TKernel> create, double floatsPerItem = 1)
        where TKernel : IKernel
    {
        for (int count = 0; count <= Longest; count++)
        {
            VectorWidths.AssertAllAgree<float>(
                bits =>
                {
                    new Span<float>(input, Rows * Room).CopyTo(new(output, Rows * Room));
                    Kernel.Run(create(count), bits);
                    return [.. Enumerable.Range(0, Rows).SelectMany(row => new Span<float>(Out(row), (int)(count * floatsPerItem)).ToArray())];
                },
                $"{typeof(TKernel).Name} of {count}");
        }
    }
}
