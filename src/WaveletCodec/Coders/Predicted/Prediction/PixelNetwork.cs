using System.Numerics;
using WaveletCodec.Networks;

namespace WaveletCodec.Coders.Predicted.Prediction;

/// <summary>Computes a run's features and runs a network on them, which corrects the linear prediction and shapes the distribution about it.</summary>
internal sealed unsafe class PixelNetwork
{
    /// <summary>The most places of a run, and the distance between rows of inputs and of outputs.</summary>
    public const int Run = 128;

    /// <summary>The inputs before the features: the scale's logarithm, the place in the range, and the step.</summary>
    public const int FirstFeature = 3;

    /// <summary>What 1 counts as in an input and in an output, and the byte of an input of 0.</summary>
    public const int InputUnit = 32, OutputUnit = 256, Middle = 128;

    // A value of this many scales becomes half of the largest input.
    private const float Knee = 3, LargestInput = 127;

    private readonly ByteLayer[] layers;
    private readonly Source[] sources;
    private readonly ChannelPlanes own;
    private readonly float top, inverseStep;
    private readonly float* zeros, predictions, sizes;
    private readonly nint* rowOffsets;
    private readonly short* hidden;
    private readonly int widest;

    /// <param name="arena">Where its memory lives.</param>
    /// <param name="layers">The network.</param>
    /// <param name="features">Its inputs.</param>
    /// <param name="planes">The channel's own, and then those before it.</param>
    /// <param name="predictions">Where the linear predictions of each diagonal will be, by row.</param>
    /// <param name="range">The channel's highest level, and its step.</param>
    public PixelNetwork(Arena arena, ByteLayer[] layers, Feature[] features, ChannelPlanes[] planes, float* predictions, (int Top, int Step) range)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(layers[0].Pairs, Integers.DivideUp(FirstFeature + features.Length, 2));
        (this.layers, own, top, inverseStep) = (layers, planes[0], range.Top, 1f / range.Step);
        this.predictions = predictions;
        widest = layers.Max(layer => Math.Max(layer.Pairs, layer.Outputs));
        rowOffsets = arena.Copy<nint>([.. Enumerable.Range(0, widest).Select(row => (nint)row * Run)]);
        Inputs = arena.Allocate<short>(2 * layers[0].Pairs * Run);
        hidden = arena.Allocate<short>(2 * widest * Run);
        zeros = arena.Allocate<float>(Run);
        sizes = arena.Allocate<float>(Run);
        new Span<short>(Inputs + (2 * Run), Run).Fill((short)((1 - inverseStep) * 64));
        sources = [.. features.Select(feature => Locate(feature, planes))];
    }

    private enum Origin
    {
        Zero,
        Prediction,
        SamePlace,
    }

    /// <summary>The latest run's inputs, a row for each, with their signs.</summary>
    public short* Inputs { get; }

    /// <summary>Returns the rows of the outputs.</summary>
    public short* Evaluate<T>(Diagonal run)
        where T : struct, IFloats<T>
    {
        Situate<T>(predictions + run.First, own.Scales[run.Index] + run.First, run.Count);
        FillFeatures<T>(run);
        short* source = hidden + (widest * Run);
        PairInputs(source, run.Count);
        for (int layer = 0; layer < layers.Length; layer++)
        {
            short* destination = hidden + (layer % 2 * widest * Run);
            layers[layer].Run(source, rowOffsets, new AllInputs(layers[layer].Pairs), destination, Run, run.Count, layer < layers.Length - 1, T.Count == 1 ? 0 : 32 * T.Count);
            source = destination;
        }

        return source;
    }

    private static Source Locate(Feature feature, ChannelPlanes[] planes)
    {
        ChannelPlanes channel = planes[feature.Back];
        return feature.Quantity switch
        {
            Quantity.Level => new(channel.Levels, feature.Offsets, feature.Back == 0 ? Origin.Prediction : Origin.SamePlace, channel.Scales),
            Quantity.Error => new(channel.Errors, feature.Offsets, Origin.Zero, channel.Scales),
            Quantity.Scale => new(channel.Scales, feature.Offsets, Origin.Zero, planes[0].Scales),
            _ => new(channel.WideScales, feature.Offsets, Origin.Zero, channel.Scales),
        };
    }

    [MethodImpl(Kernel.Inline)]
    private static T Compand<T>(T value, T size, float* scale)
        where T : struct, IFloats<T> => value * LargestInput / (size + (T.Load(scale) * Knee));

    [MethodImpl(Kernel.Hot)]
    private void Situate<T>(float* predicted, float* scales, int count)
        where T : struct, IFloats<T>
    {
        T perStep = inverseStep, perLevel = 2 * LargestInput / top;
        for (nint lane = 0; lane < count; lane += T.Count)
        {
            T.Min(PortableMath.RoughLog2(T.Load(scales + lane) * perStep) * InputUnit, LargestInput).Store(Inputs + lane);
            ((T.Load(predicted + lane) * perLevel) - LargestInput).Store(Inputs + Run + lane);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void FillFeatures<T>(Diagonal run)
        where T : struct, IFloats<T>
    {
        short* input = Inputs + (FirstFeature * Run);
        nint count = run.Count;
        foreach (ref readonly Source source in sources.AsSpan())
        {
            float* scales = source.Scales[run.Index] + run.First, values = source.Plane[run.Index, source.Offsets[0]] + run.First;
            float* origins = source.Origin == Origin.Zero ? zeros : (source.Origin == Origin.Prediction ? predictions : source.Plane[run.Index]) + run.First;
            if (source.Offsets.Length == 1)
            {
                for (nint lane = 0; lane < count; lane += T.Count)
                {
                    T value = T.Load(values + lane) - T.Load(origins + lane);
                    Compand(value, T.Abs(value), scales + lane).Store(input + lane);
                }
            }
            else
            {
                float* sums = zeros, next = sizes;
                foreach (Offset offset in source.Offsets.AsSpan(1))
                {
                    float* others = source.Plane[run.Index, offset] + run.First;
                    for (nint lane = 0; lane < count; lane += T.Count)
                    {
                        (T.Load(sums + lane) + T.Abs(T.Load(others + lane) - T.Load(origins + lane))).Store(next + lane);
                    }

                    sums = next;
                }

                T share = 1f / source.Offsets.Length;
                for (nint lane = 0; lane < count; lane += T.Count)
                {
                    T size = (T.Load(sums + lane) + T.Abs(T.Load(values + lane) - T.Load(origins + lane))) * share;
                    Compand(size, size, scales + lane).Store(input + lane);
                }
            }

            input += Run;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void PairInputs(short* pairs, nint count)
    {
        Vector<short> middles = new(unchecked((short)(Middle * 0x101)));
        for (short* input = Inputs, end = pairs + (layers[0].Pairs * Run); pairs < end; pairs += Run, input += 2 * Run)
        {
            for (nint lane = 0; lane < count; lane += Vector<short>.Count)
            {
                (Vector.Load(input + lane) + (Vector.Load(input + Run + lane) << 8) + middles).Store(pairs + lane);
            }
        }
    }

    private readonly record struct Source(DiagonalPlane Plane, Offset[] Offsets, Origin Origin, DiagonalPlane Scales);
}
