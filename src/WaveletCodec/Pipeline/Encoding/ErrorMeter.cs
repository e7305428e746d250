using WaveletCodec.Coders.Wavelets;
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
    private readonly double[] rowErrors;
    private readonly long lag;
    private int nextRow;

    public ErrorMeter(Arena arena, WaveletCoding coding, ImageAnalysis analysis, Workers workers)
    {
        var plan = new DecodePlan(coding);
        (this.coding, this.workers, source, lag) = (coding, workers, analysis.Source!, Lag(coding, analysis.Shape));
        rowErrors = new double[plan.IsRestored ? RestoredRows : Batching.Rows(workers)];
        stage = new Synthesizer(arena, analysis.Decoded, 0, workers, rowErrors.Length + (plan.IsRestored ? 2 * Restorer.Margin : 0));
        stage = plan.IsRestored ? new RestorationStage(arena, plan, stage, workers, rowErrors.Length, runsAhead: false) : stage;
        scratch = new(workers, () => new([.. stage.Output.Select(_ => new Plane(arena, coding.Width, 1))], new Plane(arena, coding.Width, 1)));
    }

    /// <summary>The sum of squared differences over the samples so far.</summary>
    public double Total { get; private set; }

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
            workers.ForRows(nextRow, end, (long)coding.Width * coding.Layout.Channels, CompareRows);
            Total += rowErrors.Take(end - nextRow).Sum();
        }
    }

    private void CompareRows(int start, int end, int worker)
    {
        PixelLayout layout = coding.Layout;
        var (original, rounded) = scratch[worker];
        float* decoded = rounded.Row(0);
        for (int y = start; y < end; y++)
        {
            source.Read(y, original);
            double error = 0;
            for (int channel = 0; channel < original.Length; channel++)
            {
                Kernel.Run(new SnapSamples(stage.Output[channel].Row(y), new Rounding(layout, channel), decoded, coding.Width));
                new Span<float>(decoded + coding.Width, Kernel.Lanes).Clear();
                error += SquaredDistance.Of(original[channel].Row(0), decoded, coding.Width);
            }

            rowErrors[y - nextRow] = error;
        }
    }

    private sealed record Scratch(Plane[] Original, Plane Rounded);
}
