using System.Runtime.Intrinsics;
using WaveletCodec.Networks;

namespace WaveletCodec.Training.Learning;

/// <summary>
/// A <see cref="NetworkLayer"/> in floats, with its gradients. Places are rows of a matrix and channels its columns. With several taps
/// it is a convolution: each tap reads the row that many places further on.
/// </summary>
internal sealed unsafe class TrainedLayer
{
    public const float LargestActivation = 4095f / NetworkLayer.SumUnit;

    // So many places at a time keep one tap's weights and their rows in the first cache.
    private const int Stretch = 64;

    private readonly int inputs, outputs;
    private readonly int[] taps;
    private readonly float* transposed;

    public TrainedLayer(Arena arena, int inputs, int outputs, int[] taps, int mostPlaces)
    {
        (this.inputs, this.outputs, this.taps) = (inputs, outputs, taps);
        (InputWidth, OutputWidth) = (Integers.RoundUp(inputs, Matrix.ColumnGroup), Integers.RoundUp(outputs, Matrix.ColumnGroup));
        (Biases, Weights) = (new Parameters(arena, 1, OutputWidth), new Parameters(arena, taps.Length * InputWidth, OutputWidth));
        transposed = arena.Allocate<float>(InputWidth * OutputWidth);
        Outputs = arena.Allocate<float>((long)mostPlaces * OutputWidth);
        Errors = arena.Allocate<float>((long)mostPlaces * OutputWidth);
    }

    public int InputCount => inputs;

    public int OutputCount => outputs;

    public ReadOnlySpan<int> Taps => taps;

    public int InputWidth { get; }

    public int OutputWidth { get; }

    public Parameters Biases { get; }

    public Parameters Weights { get; }

    public float* Outputs { get; }

    /// <summary>The loss's derivative by each output.</summary>
    public float* Errors { get; }

    /// <summary>How many places the taps reach ahead.</summary>
    public int Reach => taps[^1];

    public float Weight(int tap, int input, int output) => Tap(Weights.Values, tap)[(input * OutputWidth) + output];

    /// <summary>Sets each weight from its input, by tap and then by channel, and its output. An input of -1 stands for the bias.</summary>
    public void Fill(Func<int, int, float> value)
    {
        for (int output = 0; output < outputs; output++)
        {
            Biases.Values[output] = value(-1, output);
            for (int input = 0; input < taps.Length * inputs; input++)
            {
                Tap(Weights.Values, input / inputs)[(input % inputs * OutputWidth) + output] = value(input, output);
            }
        }
    }

    public void Randomize(Random random, float gain)
    {
        float limit = gain * MathF.Sqrt(6f / (inputs * taps.Length));
        foreach (int index in UsedWeights())
        {
            Weights.Values[index] = ((2 * random.NextSingle()) - 1) * limit;
        }
    }

    public void Forward(float* source, int places, bool isHidden)
    {
        for (int place = 0; place < places; place += Stretch)
        {
            float* block = Outputs + ((nint)place * OutputWidth);
            int count = Math.Min(Stretch, places - place);
            for (int column = 0; column < OutputWidth; column += Matrix.ColumnGroup)
            {
                for (int row = 0; row < count; row++)
                {
                    Vector512.Load(Biases.Values + column).Store(block + (row * OutputWidth) + column);
                }
            }

            for (int tap = 0; tap < taps.Length; tap++)
            {
                Matrix.MultiplyAdd(source + ((nint)(place + taps[tap]) * InputWidth), InputWidth, 1, Tap(Weights.Values, tap), block, count, inputs, OutputWidth);
            }

            Rectify(place, isHidden ? count : 0);
        }
    }

    public void Rectify(int firstPlace, int places)
    {
        float* block = Outputs + ((nint)firstPlace * OutputWidth);
        for (int index = 0; index < places * OutputWidth; index += Matrix.ColumnGroup)
        {
            Vector512.ClampNative(Vector512.Load(block + index), default, Vector512.Create(LargestActivation)).Store(block + index);
        }
    }

    /// <summary>Adds to the gradients, and passes the errors on to the layer before, if there is one.</summary>
    public void Backward(float* source, int places, TrainedLayer? before)
    {
        for (int place = 0; place < places; place += Stretch)
        {
            float* errors = Errors + ((nint)place * OutputWidth);
            int count = Math.Min(Stretch, places - place);
            for (int tap = 0; tap < taps.Length; tap++)
            {
                Matrix.MultiplyAdd(source + ((nint)(place + taps[tap]) * InputWidth), 1, InputWidth, errors, Tap(Weights.Gradients, tap), inputs, count, OutputWidth);
            }

            for (int column = 0; column < OutputWidth; column += Matrix.ColumnGroup)
            {
                Vector512<float> sum = Vector512.Load(Biases.Gradients + column);
                for (int row = 0; row < count; row++)
                {
                    sum += Vector512.Load(errors + (row * OutputWidth) + column);
                }

                sum.Store(Biases.Gradients + column);
            }
        }

        if (before is not null)
        {
            PassBack(places, before);
        }
    }

    /// <summary>The layer in the codec's fixed point, its inputs by tap and then by channel.</summary>
    public NetworkLayer Quantize()
    {
        IEnumerable<float> biases = Enumerable.Range(0, outputs).Select(output => Biases[output] * NetworkLayer.SumUnit);
        IEnumerable<float> weights = UsedWeights().Select(index => Weights[index] * NetworkLayer.InputUnit);
        return new NetworkLayer(taps.Length * inputs, outputs, [.. biases.Concat(weights).Select(value => (short)Math.Clamp(MathF.Round(value), -32767, 32767))]);
    }

    private void PassBack(int places, TrainedLayer before)
    {
        int length = (places + Reach + Matrix.RowGroup) * InputWidth;
        new Span<float>(before.Errors, length).Clear();
        for (int tap = 0; tap < taps.Length; tap++)
        {
            float* weights = Tap(Weights.Values, tap);
            for (int input = 0; input < inputs; input++)
            {
                for (int output = 0; output < outputs; output++)
                {
                    transposed[(output * InputWidth) + input] = weights[(input * OutputWidth) + output];
                }
            }

            Matrix.MultiplyAdd(Errors, OutputWidth, 1, transposed, before.Errors + ((nint)taps[tap] * InputWidth), places, outputs, InputWidth);
        }

        for (int index = 0; index < length; index += Matrix.ColumnGroup)
        {
            Vector512<float> output = Vector512.Load(before.Outputs + index);
            Vector512<float> passes = Vector512.GreaterThan(output, default) & Vector512.LessThan(output, Vector512.Create(LargestActivation));
            (Vector512.Load(before.Errors + index) & passes).Store(before.Errors + index);
        }
    }

    private float* Tap(float* weights, int tap) => weights + (tap * InputWidth * OutputWidth);

    private IEnumerable<int> UsedWeights() =>
        from tap in Enumerable.Range(0, taps.Length)
        from input in Enumerable.Range(0, inputs)
        from output in Enumerable.Range(0, outputs)
        select (((tap * InputWidth) + input) * OutputWidth) + output;
}
