using WaveletCodec.Bands;
using WaveletCodec.Entropy;
using WaveletCodec.Quantization;

namespace WaveletCodec.Modeling.Format1;

/// <summary>Reads each coefficient under the distribution that a network predicts for it (format, section 7).</summary>
internal sealed unsafe class LearnedBandReader
{
    private const int Capacity = FeatureKernel.Stride;

    private readonly LearnedModel model;
    private readonly Predictor predictor;
    private readonly IndexReader indexReader;

    // Per coefficient of a run. A half step is 0.5 under the second quantizer and 0 under the first.
    private readonly float* halfSteps, indices;

    // Per column of the band, even columns first: the trellis state, and the row that it is valid for.
    private readonly byte[] states;
    private readonly int[] stateRows;
    private float* quantized, refined;

    public LearnedBandReader(Arena arena, LearnedModel model, float relativeStep, int widestBand)
    {
        (this.model, predictor) = (model, new Predictor(arena, model, relativeStep));
        indexReader = new IndexReader(arena, predictor.Prediction);
        halfSteps = arena.Allocate<float>(Capacity);
        indices = arena.Allocate<float>(Capacity);
        states = new byte[Integers.RoundUp(widestBand, BlockMap.Width)];
        stateRows = new int[states.Length / Kernel.Lanes];
    }

    public PlaneKind Result => model.Trellis is null ? PlaneKind.Quantized : PlaneKind.Refined;

    public float StepFactor => model.Trellis is null ? 1 : Trellis.StepFactor;

    public void Read<T>(ref RangeDecoder decoder, Band band)
        where T : struct, IFloats<T>
    {
        predictor.Begin(band);
        quantized = band.Quantized;
        refined = model.Trellis is null ? null : band.Refined;
        Array.Fill(stateRows, -1);
        foreach (Run run in new RunOrder(band))
        {
            Checkpoint.Pass();
            ReadRun<T>(ref decoder, band, run);
            if (decoder.IsExhausted)
            {
                band.Discard(Result, run.Y);
                return;
            }
        }
    }

    private void ReadRun<T>(ref RangeDecoder decoder, Band band, Run run)
        where T : struct, IFloats<T>
    {
        nint offset = band.Planes.Offset(run.Parity, run.Y);
        int count = band.Count(run.Blocks, run.Parity);
        predictor.Predict<T>(band, run);
        ChooseQuantizers(run);
        indexReader.Read<T>(ref decoder, halfSteps, indices, count);
        new Span<float>(indices + count, run.Lanes - count).Clear();
        Reconstruct<T>(offset, run);
        AdvanceStates(run);
    }

    private Span<byte> States(int block, int parity) => states.AsSpan(((2 * block) + parity) * Kernel.Lanes, Kernel.Lanes);

    // A column's trellis starts again in state 0 below each empty block.
    private void ChooseQuantizers(Run run)
    {
        for (int item = 0; model.Trellis is not null && item < run.Blocks.Length; item++)
        {
            Span<byte> column = States(run.Blocks[item], run.Parity);
            ref int validRow = ref stateRows[(2 * run.Blocks[item]) + run.Parity];
            if (validRow != run.Y)
            {
                column.Clear();
            }

            validRow = run.Y + 1;
            Trellis.HalfSteps(column, halfSteps + (item * Kernel.Lanes));
        }
    }

    private void AdvanceStates(Run run)
    {
        for (int item = 0; model.Trellis is not null && item < run.Blocks.Length; item++)
        {
            model.Trellis.Advance(States(run.Blocks[item], run.Parity), indices + (item * Kernel.Lanes));
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Reconstruct<T>(nint offset, Run run)
        where T : struct, IFloats<T>
    {
        Prediction prediction = predictor.Prediction;
        for (int lane = 0; lane < run.Lanes; lane += T.Count)
        {
            nint place = offset + run.Place(lane);
            T index = T.Load(indices + lane), halfStep = T.Load(halfSteps + lane), magnitude = T.Max(T.Abs(index) - halfStep, 0f);
            T.FlipSign(magnitude, index).Store(quantized + place);
            if (refined is not null)
            {
                // The second quantizer's cell about zero is half as wide.
                T zero = T.Load(prediction.ZeroValue + lane) * (1f - halfStep);
                T.IfLess(0f, magnitude, T.FlipSign(magnitude + T.Load(prediction.Outward + lane), index), zero).Store(refined + place);
            }
        }
    }
}
