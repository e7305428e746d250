using WaveletCodec.Bands;
using WaveletCodec.Quantization;

namespace WaveletCodec.Modeling.Tabled;

/// <summary>
/// The encoder's side of trellis-coded quantization. A coefficient's bits depend on its neighbours' values, which are not
/// chosen yet, so each search takes its contexts from the one before, and the first from plain rounding.
/// </summary>
internal sealed unsafe class TrellisSearch(Arena arena, TabledModel model, Trellis trellis, RunPredictor predictor)
{
    // In steps: the first search guesses zero for a neighbour below the one, and a coefficient above the other is a speck.
    private const float GuessThreshold = 0.5f, Speck = 1f;

    private readonly Viterbi viterbi = new(arena, trellis);
    private readonly Candidates finder = new(arena, model.Tables, predictor.Outlook, model.Search.Lambda);
    private readonly float* context = arena.Allocate<float>(InputKernel.Stride);

    // For each column of blocks and each parity, the candidates of every row.
    private float* candidates;
    private long capacity;
    private float[] rowCosts = [];

    /// <summary>Puts the chosen values in the quantized plane, and drops the blocks that do not pay.</summary>
    public void Quantize<T>(Band band, ContextPlanes planes)
        where T : struct, IFloats<T>
    {
        long needed = 2L * band.Blocks.Columns * band.Height * Candidates.Size;
        if (needed > capacity)
        {
            candidates = arena.Allocate<float>(capacity = needed);
        }

        rowCosts = rowCosts.Length < band.Height ? new float[band.Height] : rowCosts;
        for (int pass = 0; pass < model.Search.Passes; pass++)
        {
            FindCandidates<T>(band, isFirst: pass == 0);
            for (int column = 0; column < band.Blocks.Columns; column++)
            {
                SearchColumn<T>(band, column);
                if (DropBlocks<T>(band, planes, column))
                {
                    SearchColumn<T>(band, column);
                }
            }
        }
    }

    private static int RowsOf(Band band, int blockRow) => Math.Min(BlockMap.Height, band.Height - (blockRow * BlockMap.Height));

    private float* CandidatesOf(Band band, int column, int parity, int y) => candidates + (((((2L * column) + parity) * band.Height) + y) * Candidates.Size);

    [MethodImpl(Kernel.Hot)]
    private void FindCandidates<T>(Band band, bool isFirst)
        where T : struct, IFloats<T>
    {
        float* exact = band.Exact, known = isFirst ? exact : band.Quantized;
        foreach (Run run in new RunOrder(band))
        {
            Checkpoint.Pass();
            nint row = band.Planes.Offset(run.Parity, run.Y);
            predictor.Predict<T>(band, run);
            finder.Find<T>(exact + row, run, CandidatesOf(band, 0, run.Parity, run.Y), 2 * band.Height * Candidates.Size);
            for (int lane = 0; lane < run.Lanes; lane += T.Count)
            {
                T value = T.Load(known + row + run.Place(lane)), magnitude = T.Abs(value);
                (isFirst ? T.FlipSign(T.IfLess(magnitude, GuessThreshold, 0f, T.Floor(magnitude + magnitude + 0.5f) * 0.5f), value) : value).Store(context + lane);
            }

            predictor.Remember<T>(band, run, context);
        }
    }

    // Each stretch of active blocks is a trellis of its own.
    private void SearchColumn<T>(Band band, int column)
        where T : struct, IFloats<T>
    {
        Array.Clear(rowCosts);
        for (int start = 0, end; start < band.Blocks.Rows; start = end + 1)
        {
            Checkpoint.Pass();
            for (end = start; end < band.Blocks.Rows && band.Blocks[column, end];)
            {
                end++;
            }

            int y = start * BlockMap.Height, rows = Math.Min(end * BlockMap.Height, band.Height) - y;
            for (int parity = 0; parity < 2 && rows > 0; parity++)
            {
                float* values = band.Quantized + band.Planes.Offset((column * BlockMap.Width) + parity, y);
                viterbi.Search<T>(CandidatesOf(band, column, parity, y), rows, band.Count([column], parity), values, band.Planes.Stride, rowCosts.AsSpan(y));
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private bool DropBlocks<T>(Band band, ContextPlanes planes, int column)
        where T : struct, IFloats<T>
    {
        bool isAnyDropped = false;
        for (int row = 0; row < band.Blocks.Rows; row++)
        {
            if (!band.Blocks[column, row])
            {
                continue;
            }

            int y = row * BlockMap.Height, rows = RowsOf(band, row);
            nint block = band.Planes.Offset(column * BlockMap.Width, y), half = band.Planes.HalfStride;
            float gain = BlockEnergy.Excess<T>(band.Exact + block, half, 2 * rows, 0);
            foreach (float cost in rowCosts.AsSpan(y, rows))
            {
                gain -= cost;
            }

            // A block with a large coefficient need not pay, so that no lone speck is lost.
            if (gain < model.Search.LeastBlockGain && BlockEnergy.Excess<T>(band.Exact + block, half, 2 * rows, Speck) == 0)
            {
                (band.Blocks[column, row], isAnyDropped) = (false, true);
                band.Planes.ClearBlock(band.Quantized + block);
                planes.ClearBlock(band, column, row);
            }
        }

        return isAnyDropped;
    }
}
