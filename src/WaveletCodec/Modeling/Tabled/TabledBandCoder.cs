using WaveletCodec.Bands;
using WaveletCodec.Entropy;
using WaveletCodec.Quantization;

namespace WaveletCodec.Modeling.Tabled;

/// <summary>Is shown each coded run while the band coder still holds all about it. The trainer learns from these.</summary>
internal delegate void RunObserver(TabledBandCoder coder, Band band, Run run);

/// <summary>Codes the coefficients of a band's active blocks, each by the table that a network chooses for it (format, section 15).</summary>
internal sealed unsafe class TabledBandCoder(Arena arena, TabledModel model, RunPredictor predictor, int widestBand)
{
    private const int Stride = InputKernel.Stride;

    private readonly Trellis? trellis = model.Trellis;
    private readonly float* quantized = arena.Allocate<float>(Stride);

    // The trellis state of each column: for each block its even columns, and then its odd ones.
    private readonly byte[] states = new byte[Integers.RoundUp(widestBand, BlockMap.Width)];

    public RunObserver? Observer { get; init; }

    public RunPredictor Predictor => predictor;

    public TableCoder Symbols { get; } = new(arena, model.Tables, predictor.Outlook);

    /// <summary>For each coefficient of the run, 0.5 under the second quantizer and 0 under the first.</summary>
    public float* HalfSteps { get; } = arena.Allocate<float>(Stride);

    public float* Indices { get; } = arena.Allocate<float>(Stride);

    /// <summary>Leaves the results in the quantized plane, where an encoder has put the values that it chose.</summary>
    public void Code<T>(ILaneCoder coder, Band band)
        where T : struct, IFloats<T>
    {
        float* values = band.Quantized;
        foreach (Run run in new RunOrder(band))
        {
            Checkpoint.Pass();
            float* row = values + band.Planes.Offset(run.Parity, run.Y);
            int count = band.Count(run.Blocks, run.Parity);
            predictor.Predict<T>(band, run);
            ChooseQuantizers(band.Blocks, run);
            if (coder is LaneEncoder)
            {
                TakeIndices<T>(row, run);
            }

            Symbols.Code<T>(coder, HalfSteps, Indices, count);
            if (coder.IsExhausted)
            {
                band.Discard(PlaneKind.Quantized, run.Y);
                return;
            }

            Reconstruct<T>(row, run, count);
            predictor.Remember<T>(band, run, quantized);
            for (int item = 0; trellis is not null && item < run.Blocks.Length; item++)
            {
                trellis.Advance(States(run.Blocks[item], run.Parity), Indices + (item * Kernel.Lanes));
            }

            Observer?.Invoke(this, band, run);
        }
    }

    private Span<byte> States(int block, int parity) => states.AsSpan(((2 * block) + parity) * Kernel.Lanes, Kernel.Lanes);

    // A column's trellis starts again in state 0 below each empty block.
    private void ChooseQuantizers(BlockMap blocks, Run run)
    {
        bool isFirstRow = run.Y % BlockMap.Height == 0;
        for (int item = 0; item < run.Blocks.Length; item++)
        {
            Span<byte> column = States(run.Blocks[item], run.Parity);
            if (isFirstRow && !blocks[run.Blocks[item], (run.Y / BlockMap.Height) - 1])
            {
                column.Clear();
            }

            Trellis.HalfSteps(column, HalfSteps + (item * Kernel.Lanes));
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void TakeIndices<T>(float* chosen, Run run)
        where T : struct, IFloats<T>
    {
        for (int lane = 0; lane < run.Lanes; lane += T.Count)
        {
            T value = T.Load(chosen + run.Place(lane));
            T.FlipSign(T.Floor(T.Abs(value) + T.Load(HalfSteps + lane)), value).Store(Indices + lane);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Reconstruct<T>(float* row, Run run, int count)
        where T : struct, IFloats<T>
    {
        Outlook outlook = predictor.Outlook;
        T share = trellis is null ? 0f : 1f;
        for (int lane = 0; lane < run.Lanes; lane += T.Count)
        {
            T index = T.Load(Indices + lane), halfStep = T.Load(HalfSteps + lane), magnitude = T.Max(T.Abs(index) - halfStep, 0f);
            T zero = T.IfLess(0f, halfStep, outlook.ZeroValue<T>(1, lane), outlook.ZeroValue<T>(0, lane)), value = T.FlipSign(magnitude, index);
            value.Store(quantized + lane);
            (value + (Outlook.Limit(T.IfLess(0f, magnitude, T.FlipSign(outlook.Outward(index, lane), index), zero)) * share)).Store(row + run.Place(lane));
        }

        for (int lane = count; lane < run.Lanes; lane++)
        {
            row[run.Place(lane)] = Indices[lane] = 0;
        }
    }
}
