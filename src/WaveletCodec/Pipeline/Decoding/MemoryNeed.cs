using WaveletCodec.Container;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>
/// The memory that a decode cannot do without, from its plan alone. It counts what grows with the header's figures, so that a small file
/// which asks for too much is refused at once. The rest is counted as it is allocated.
/// </summary>
internal static class MemoryNeed
{
    /// <summary>As many of the threads as leave ample room for what is not counted here.</summary>
    /// <exception cref="LimitExceededException">Not even one thread fits the budget.</exception>
    public static int Threads(FilePlan plan, int threads, MemoryBudget budget)
    {
        const long Room = 4, TablesOfThread = 4 << 20;
        budget.Check(Of(plan, new Workers(1)));
        int count = new Workers(threads).Count;
        while (count > 1 && (Room * Of(plan, new Workers(count))) + (count * TablesOfThread) > budget.Left)
        {
            count /= 2;
        }

        return count;
    }

    public static long Of(FilePlan plan, Workers workers)
    {
        long bytes = plan.Wavelet is { } wavelet && !plan.IsPreviewSpare ? Rows(wavelet, workers) + Tiles(wavelet, workers) : 0;
        foreach (ChunkKind kind in (ReadOnlySpan<ChunkKind>)[ChunkKind.Predicted, ChunkKind.Graphics])
        {
            if (plan.Tiles(kind) is { WholeTiles: var area, Grid.Shift: var shift })
            {
                PixelLayout layout = plan.Header.Layout;
                bytes += (long)area.Width * Math.Min(area.Height, Batching.PixelRows(shift, area.Width, layout, workers)) * layout.BytesPerPixel;
            }
        }

        return bytes;
    }

    // The rows of coefficients that wait for the inverse transform. A packed level takes next to nothing where it is empty.
    private static long Rows(DecodePlan plan, Workers workers)
    {
        long rows = ((long)Batching.TileRows(plan.Coding, plan.Tiles(0).Width, workers) << plan.Coding.Tiles.HeightShift) + plan.Shape.Lag;
        long samples = Held(plan.Shape.Levels);
        for (int level = Math.Max(plan.SkippedLevels, PackedTiles.LevelsOf(plan.Shape)) + 1; level <= plan.Shape.Levels; level++)
        {
            samples += (plan.Shape.Bands * Held(plan.Shape.Halvings(level))) + (plan.Shape.Filter.IsPeriodic ? Held(level - 1) : 0);
        }

        return samples * plan.Shape.Channels * sizeof(float);

        long Held(int halvings) => plan.Windows[halvings].Width * Math.Min(plan.Windows[halvings].Height, rows >> halvings);
    }

    // Each thread holds a whole tile of up to three channels, however little of it is wanted.
    private static long Tiles(DecodePlan plan, Workers workers)
    {
        Region tile = plan.Coding.Tiles.Area(0).Shrink(Math.Min(plan.SkippedLevels, plan.Coding.Layers - 1)), tiles = plan.Tiles(0);
        long busy = Math.Min(workers.Count, (long)tiles.Width * tiles.Height);
        return busy * tile.Width * tile.Height * (plan.Shape.Channels < 3 ? 1 : Math.Min(3, plan.Coding.Layout.ColorChannels)) * sizeof(float) * 3 / 4;
    }
}
