using WaveletCodec.Color;
using WaveletCodec.Container;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>The way from chunks to pixels, a strip of rows at a time.</summary>
internal sealed class WaveletDecoder : IDisposable
{
    private readonly Arena arena = new();
    private readonly DecodePlan plan;
    private readonly Workers workers;
    private readonly IRowStage stage;
    private readonly PerWorker<RowWriter> writers;
    private readonly ChannelGroup[] groups;

    public WaveletDecoder(DecodePlan plan, ChunkStore chunks, Workers workers)
    {
        (this.plan, this.workers, groups) = (plan, workers, ChannelGroup.Of(plan.Coding.Layout));
        int rows = Batching.Rows(workers);
        int synthesized = plan.IsRestored ? RestorationStage.InputRows : rows;
        stage = new SynthesisStage(arena, plan, chunks, workers, synthesized);
        stage = plan.IsRestored ? new RestorationStage(arena, plan, stage, workers, rows, runsAhead: true) : stage;
        stage = plan.ExtraHalvings > 0 ? new AveragingStage(arena, stage, plan, rows) : stage;

        // Each lossy level doubles the lowpass band; the integer bank keeps its scale.
        float gain = plan.Coding.IsLossless ? 1 : 1f / (1 << plan.SkippedLevels);
        writers = new(workers, () => new RowWriter(arena, plan.Coding.Layout, plan.Output.Width, gain));
    }

    public int RowsDone { get; private set; }

    public IProgress<double>? Progress { get; init; }

    /// <summary>Fills the buffer from its top with the next rows, and returns how many.</summary>
    public int Read(PixelBuffer buffer)
    {
        Region area = plan.Output;
        int top = area.Y + RowsDone, count = Math.Min(buffer.View.Height, area.Bottom - top);
        for (int start = top, end; start < top + count; start = end)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            end = start + Math.Min(Batching.Rows(workers), top + count - start);
            stage.MakeRows(end);
            workers.ForRows(start, end, (long)area.Width * plan.Shape.Channels, (first, last, worker) =>
            {
                for (int y = first; y < last; y++)
                {
                    RowReader.TransformColor(plan.Coding.IsLossless ? groups : [], stage.Output, y, isForward: false);
                    writers[worker].Write(stage.Output, area.X, y, buffer, y - top);
                }
            });
            RowsDone = end - area.Y;
            Progress?.Report((double)RowsDone / area.Height);
        }

        return count;
    }

    public void Dispose() => arena.Dispose();
}
