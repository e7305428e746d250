using WaveletCodec.Bands;
using WaveletCodec.Quantization;

namespace WaveletCodec.Modeling.Learned;

/// <summary>
/// The encoder's side of trellis-coded quantization. A coefficient's bits depend on its neighbours' values, which are not
/// chosen yet, so each search takes its contexts from the one before, and the first from plain rounding.
/// </summary>
internal sealed unsafe class TrellisSearch(Arena arena, Trellis trellis, Predictor predictor, int searches, float leastGain)
{
    private const float GuessThreshold = 0.5f, BlockThreshold = 0.45f, LeastBlockEnergy = 0.15f;

    private readonly Viterbi viterbi = new(arena, trellis);
    private readonly float* edges = arena.Allocate<float>(Candidates.EdgesSize);

    // For each column of blocks and each parity, the candidates of every row.
    private float* candidates;
    private long capacity;
    private float[] rowCosts = [];

    public void Quantize<T>(Band band)
        where T : struct, IFloats<T>
    {
        long needed = 2L * band.Blocks.Columns * band.Height * Candidates.Size;
        if (needed > capacity)
        {
            candidates = arena.Allocate<float>(capacity = needed);
        }

        rowCosts = rowCosts.Length < band.Height ? new float[band.Height] : rowCosts;
        BlockEnergy.Mark<T>(band, BlockThreshold, LeastBlockEnergy);
        Guess<T>(band);
        predictor.Begin(band);
        for (int pass = 0; pass < searches; pass++)
        {
            FindCandidates<T>(band);
            for (int column = 0; column < band.Blocks.Columns; column++)
            {
                SearchColumn<T>(band, column);
                if (DropBlocks<T>(band, column))
                {
                    SearchColumn<T>(band, column);
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void Guess<T>(Band band)
        where T : struct, IFloats<T>
    {
        float* exact = band.Exact, quantized = band.Quantized;
        for (int row = 0; row < band.Blocks.Rows; row++)
        {
            foreach (int column in band.Blocks.Active(row))
            {
                nint line = band.Planes.Offset(column * BlockMap.Width, row * BlockMap.Height);
                for (int left = 2 * RowsOf(band, row); left > 0; left--, line += band.Planes.HalfStride)
                {
                    for (nint x = line; x < line + Kernel.Lanes; x += T.Count)
                    {
                        T value = T.Load(exact + x), magnitude = T.Abs(value);
                        T.FlipSign(T.IfLess(magnitude, GuessThreshold, 0f, T.Floor(magnitude + magnitude + 0.5f) * 0.5f), value).Store(quantized + x);
                    }
                }
            }
        }
    }

    private static int RowsOf(Band band, int blockRow) => Math.Min(BlockMap.Height, band.Height - (blockRow * BlockMap.Height));

    private float* CandidatesOf(Band band, int column, int parity, int y) => candidates + (((((2L * column) + parity) * band.Height) + y) * Candidates.Size);

    private void FindCandidates<T>(Band band)
        where T : struct, IFloats<T>
    {
        float* exact = band.Exact;
        foreach (Run run in new RunOrder(band))
        {
            predictor.Predict<T>(band, run);
            float* row = exact + band.Planes.Offset(run.Parity, run.Y);
            for (int lane = 0; lane < run.Lanes; lane += Kernel.Lanes)
            {
                Candidates.Find<T>(row + run.Place(lane), predictor.Prediction, lane, edges, CandidatesOf(band, run.Blocks[lane >> 4], run.Parity, run.Y));
            }
        }
    }

    // Each stretch of active blocks is a trellis of its own.
    private void SearchColumn<T>(Band band, int column)
        where T : struct, IFloats<T>
    {
        Array.Clear(rowCosts);
        for (int start = 0, end; start < band.Blocks.Rows; start = end + 1)
        {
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
    private bool DropBlocks<T>(Band band, int column)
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

            if (gain < leastGain)
            {
                (band.Blocks[column, row], isAnyDropped) = (false, true);
                band.Planes.ClearBlock(band.Quantized + block);
            }
        }

        return isAnyDropped;
    }
}
