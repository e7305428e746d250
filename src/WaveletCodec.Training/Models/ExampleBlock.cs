using System.Runtime.Intrinsics;
using WaveletCodec.Bands;
using WaveletCodec.Modeling.Tabled;

namespace WaveletCodec.Training.Models;

/// <summary>Sixteen coded coefficients: what the network saw of each, and what the encoder made of it.</summary>
internal sealed unsafe class ExampleBlock
{
    /// <summary>The rows of <see cref="Outcomes"/>. A lane past its band's edge has a weight of 0.</summary>
    public const int Scale = 0, Exact = 1, Index = 2, HalfStep = 3, Weight = 4, Rows = 5;

    /// <summary>An input's byte moves by this much for each 1 that a network in training sees.</summary>
    public const float InputUnit = 24;

    // Lane by lane, as pairs of bytes.
    private readonly short[] inputs;

    public ExampleBlock(TabledBandCoder coder, Band band, Run run, int firstLane, int pairs)
    {
        int width = Integers.RoundUp(pairs, Vector128<short>.Count), count = band.Count(run.Blocks, run.Parity);
        float* exact = band.Exact + band.Planes.Offset(run.Parity, run.Y);
        inputs = new short[Kernel.Lanes * width];
        Array.Fill(inputs, unchecked((short)(InputKernel.Middle * 0x101)));
        for (int item = 0, lane = firstLane; item < Kernel.Lanes; item++, lane++)
        {
            for (int pair = 0; pair < pairs; pair++)
            {
                inputs[(item * width) + pair] = coder.Predictor.Inputs[(pair * InputKernel.Stride) + lane];
            }

            Span<float> column = Outcomes.AsSpan(item);
            column[Scale * Kernel.Lanes] = coder.Predictor.Scales[lane] * (float)(1 << coder.Predictor.Coarseness) / InputKernel.ScaleUnit;
            (column[Exact * Kernel.Lanes], column[Index * Kernel.Lanes]) = (exact[run.Place(lane)], coder.Indices[lane]);
            (column[HalfStep * Kernel.Lanes], column[Weight * Kernel.Lanes]) = (coder.HalfSteps[lane], lane < count ? 1 : 0);
        }
    }

    public float[] Outcomes { get; } = new float[Rows * Kernel.Lanes];

    /// <summary>Writes the inputs as floats, a row for each lane.</summary>
    public void LoadInputs(float* target)
    {
        for (int pair = 0; pair < inputs.Length; pair += Vector128<short>.Count, target += Vector128<byte>.Count)
        {
            Vector256<ushort> bytes = Vector256.WidenLower(Vector128.Create<short>(inputs.AsSpan(pair)).AsByte().ToVector256Unsafe());
            Store(Vector256.WidenLower(bytes), target);
            Store(Vector256.WidenUpper(bytes), target + Vector256<float>.Count);
        }

        static void Store(Vector256<uint> bytes, float* target) =>
            (Vector256.ConvertToSingle(bytes.AsInt32() - Vector256.Create((int)InputKernel.Middle)) * (1 / InputUnit)).Store(target);
    }
}
