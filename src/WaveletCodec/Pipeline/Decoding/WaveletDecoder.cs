using WaveletCodec.Color;
using WaveletCodec.Container;
using WaveletCodec.Pixels;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>The way from a wavelet's chunks to its picture, a strip of rows at a time.</summary>
internal sealed class WaveletDecoder : IPixelStage
{
    private readonly Arena arena = new();
    private readonly DecodePlan plan;
    private readonly Workers workers;
    private readonly SynthesisStage synthesis;
    private readonly IRowStage stage;
    private readonly NarrowPlane[]? narrowRows;
    private readonly PerWorker<RowWriter> writers;
    private readonly ChannelGroup[] groups;
    private int nextRow;

    public WaveletDecoder(DecodePlan plan, ChunkStore chunks, Workers workers)
    {
        (this.plan, this.workers, groups, nextRow) = (plan, workers, ChannelGroup.Of(plan.Coding.Layout), plan.Output.Y);
        int rows = Batching.Rows(workers);
        int synthesized = plan.IsRestored ? RestorationStage.InputRows : rows;
        synthesis = new SynthesisStage(arena, plan, chunks, workers, synthesized, mayStayNarrow: !plan.IsRestored);
        (stage, narrowRows) = (synthesis, synthesis.NarrowOutput);
        stage = plan.IsRestored ? new RestorationStage(arena, plan, stage, workers, rows, runsAhead: true) : stage;
        stage = plan.ExtraHalvings > 0 ? new AveragingStage(arena, stage, plan, rows) : stage;

        // Each lossy level doubles the lowpass band; the integer bank keeps its scale.
        float gain = plan.Coding.IsLossless ? 1 : 1f / (1 << plan.SkippedLevels);
        writers = new(workers, () => new RowWriter(arena, plan.Coding.Layout, plan.Output.Width, gain));
    }

    public void Read(PixelBuffer rows) => Read(rows, 0, rows.View.Height);

    /// <summary>Fills rows of a buffer, which may have any layout that holds the picture's channels.</summary>
    public void Read(PixelBuffer buffer, int firstRow, int count)
    {
        (Region area, int top) = (plan.Output, nextRow - firstRow);
        for (int last = nextRow + count, end; nextRow < last; nextRow = end)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            end = Math.Min(nextRow + Batching.Rows(workers), last);
            stage.MakeRows(end);
            workers.ForRows(nextRow, end, (long)area.Width * plan.Shape.Channels, (start, stop, worker) =>
            {
                for (int y = start; y < stop; y++)
                {
                    if (narrowRows is not null)
                    {
                        writers[worker].Write(narrowRows, area.X, y, buffer, y - top);
                        continue;
                    }

                    RowReader.TransformColor(plan.Coding.IsLossless ? groups : [], stage.Output, y, isForward: false);
                    writers[worker].Write(stage.Output, area.X, y, buffer, y - top);
                }
            });
        }
    }

    public void Dispose()
    {
        synthesis.Dispose();
        arena.Dispose();
    }
}
