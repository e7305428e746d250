using WaveletCodec.Container;
using WaveletCodec.Pixels;
using WaveletCodec.Restoration;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline;

/// <summary>
/// Follows an encoder down the image, and compares the very pixels that a decoder will make with the source. It starts from the
/// encoder's own quantized coefficients, so no chunk is decoded.
/// </summary>
internal sealed unsafe class ErrorMeter
{
    private readonly Header header;
    private readonly Workers workers;
    private readonly RowRing source;
    private readonly Synthesizer synthesizer;
    private readonly IRowStage stage;
    private readonly PerWorker<Scratch> scratch;
    private readonly double[] rowErrors;
    private readonly int margin;
    private int nextRow;

    public ErrorMeter(Arena arena, Header header, ImageAnalysis analysis, Workers workers)
    {
        var plan = new DecodePlan(header);
        (this.header, this.workers, source, margin) = (header, workers, analysis.Source!, plan.IsRestored ? Restorer.Margin : 0);
        rowErrors = new double[plan.IsRestored ? Restorer.BlockHeight : Batching.Rows(workers)];
        synthesizer = new Synthesizer(arena, analysis.Decoded, 0, workers, rowErrors.Length + (2 * margin));
        stage = plan.IsRestored ? new RestorationStage(arena, plan, synthesizer, workers, 0) : synthesizer;
        scratch = new(workers, () => new([.. stage.Output.Select(_ => new Plane(arena, header.Width, 1))], new Plane(arena, header.Width, 1)));
    }

    /// <summary>The sum of squared differences over the samples so far.</summary>
    public double Total { get; private set; }

    /// <summary>How many rows it can be behind the tiles that are coded.</summary>
    public static long Lag(Header header, Decomposition shape, Workers workers) =>
        shape.Lag + Math.Max(Batching.Rows(workers), header.MayBeRestored ? RestorationStage.InputRows : 0);

    /// <summary>Takes in the rows that depend on no coefficient below <paramref name="codedRows"/>.</summary>
    public void Advance(int codedRows)
    {
        for (int end; nextRow < header.Height; nextRow = end)
        {
            end = Math.Min(nextRow + rowErrors.Length, header.Height);
            if (synthesizer.ImageRowsNeeded(Math.Min(end + margin, header.Height)) > codedRows)
            {
                return;
            }

            workers.Cancellation.ThrowIfCancellationRequested();
            stage.MakeRows(end);
            workers.ForRows(nextRow, end, (long)header.Width * header.Layout.Channels, CompareRows);
            Total += rowErrors.Take(end - nextRow).Sum();
        }
    }

    private void CompareRows(int start, int end, int worker)
    {
        PixelLayout layout = header.Layout;
        var (original, rounded) = scratch[worker];
        float* decoded = rounded.Row(0);
        for (int y = start; y < end; y++)
        {
            source.Read(y, original);
            double error = 0;
            for (int channel = 0; channel < original.Length; channel++)
            {
                Kernel.Run(new SnapSamples(stage.Output[channel].Row(y), new Rounding(layout, channel), decoded, header.Width));
                new Span<float>(decoded + header.Width, Kernel.Lanes).Clear();
                error += SquaredDistance.Of(original[channel].Row(0), decoded, header.Width);
            }

            rowErrors[y - nextRow] = error;
        }
    }

    private sealed record Scratch(Plane[] Original, Plane Rounded);
}
