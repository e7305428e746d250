using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Metrics;
using WaveletCodec.Pipeline.Decoding;
using WaveletCodec.Pixels;
using WaveletCodec.Restoration;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>
/// Follows an encoder down the image, and compares the very pixels that a decoder will make with the source. It starts from the
/// encoder's own quantized coefficients, so no chunk is decoded.
/// </summary>
internal sealed unsafe class ErrorMeter
{
    // Lower than a decoder's strips, since the encoder's own rows are in memory too.
    private const int RestoredRows = 64;

    private readonly WaveletCoding coding;
    private readonly Workers workers;
    private readonly RowRing source;
    private readonly IRowStage stage;
    private readonly PerWorker<Scratch> scratch;
    private readonly Ssimulacra2? metric;
    private readonly double[] rowErrors;
    private readonly long lag;
    private double squares;
    private int nextRow;

    public ErrorMeter(Arena arena, WaveletCoding coding, ImageAnalysis analysis, Workers workers, bool isScored = false)
    {
        var plan = new DecodePlan(coding);
        (this.coding, this.workers, source, lag) = (coding, workers, analysis.Source!, Lag(coding, analysis.Shape));
        rowErrors = new double[plan.IsRestored ? RestoredRows : Batching.Rows(workers)];
        stage = new Synthesizer(arena, analysis.Decoded, 0, workers, rowErrors.Length + (plan.IsRestored ? 2 * Restorer.Margin : 0));
        stage = plan.IsRestored ? new RestorationStage(arena, plan, stage, workers, rowErrors.Length, runsAhead: false) : stage;
        scratch = new(workers, () => new(NewRow(), NewRow()));
        metric = isScored ? new Ssimulacra2(arena, coding.Width, coding.Height, coding.Layout) : null;

        Plane[] NewRow() => [.. stage.Output.Select(_ => new Plane(arena, coding.Width, 1))];
    }

    /// <summary>The sum of squared differences over the samples so far, or what a scored picture lacks of 100.</summary>
    public double Total => metric is null ? squares : 100 - metric.Score;

    /// <summary>How many rows it stays behind the tiles that are coded.</summary>
    public static long Lag(WaveletCoding coding, Decomposition shape) => shape.Lag + (coding.MayBeRestored ? Restorer.Margin : 0);

    /// <summary>Takes in the rows that depend on no coefficient below <paramref name="codedRows"/>.</summary>
    public void Advance(int codedRows)
    {
        int last = codedRows == coding.Height ? codedRows : (int)Math.Max(0, codedRows - lag) & ~1;
        for (int end; nextRow < last; nextRow = end)
        {
            end = Math.Min(nextRow + rowErrors.Length, last);
            workers.Cancellation.ThrowIfCancellationRequested();
            stage.MakeRows(end);
            if (metric is null)
            {
                workers.ForRows(nextRow, end, (long)coding.Width * coding.Layout.Channels, CompareRows);
                squares += rowErrors.Take(end - nextRow).Sum();
            }

            for (int y = nextRow; metric is not null && y < end; y++)
            {
                var (original, decoded) = Load(y, 0);
                metric.Add(original, decoded);
            }
        }
    }

    private void CompareRows(int start, int end, int worker)
    {
        for (int y = start; y < end; y++)
        {
            var (original, decoded) = Load(y, worker);
            double error = 0;
            for (int channel = 0; channel < original.Length; channel++)
            {
                error += SquaredDistance.Of(original[channel].Row(0), decoded[channel].Row(0), coding.Width);
            }

            rowErrors[y - nextRow] = error;
        }
    }

    private Scratch Load(int y, int worker)
    {
        Scratch rows = scratch[worker];
        source.Read(y, rows.Original);
        for (int channel = 0; channel < rows.Decoded.Length; channel++)
        {
            float* decoded = rows.Decoded[channel].Row(0);
            Kernel.Run(new SnapSamples(stage.Output[channel].Row(y), new Rounding(coding.Layout, channel), decoded, coding.Width));
            new Span<float>(decoded + coding.Width, Kernel.Lanes).Clear();
        }

        return rows;
    }

    private sealed record Scratch(Plane[] Original, Plane[] Decoded);
}
