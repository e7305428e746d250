using WaveletCodec.Bands;
using WaveletCodec.Transforms;

namespace WaveletCodec.Modeling;

/// <summary>One thread's planes for the models that look at whole bands, and the moves before and after a level is coded.</summary>
internal sealed unsafe class LevelBands(Arena arena, Decomposition shape, Region largestTile)
{
    private readonly TileLevel?[] levels = new TileLevel?[shape.Levels + 1];

    /// <summary>A level's bands, cleared and with their steps. An encoder's have their exact values, in the steps of the map.</summary>
    public TileLevel Start(LevelTask task, float stepFactor)
    {
        TileLevel level = Level(task.Level, task.Tile);
        foreach (Band band in level.Bands)
        {
            band.Step = task.Steps.Detail(task.Level, band.Channel, band.Index, stepFactor);
            band.Clear();
        }

        if (task.Source is not null)
        {
            TileTransfer.Import(task.Source, level, task.Group, task.Axes);
            foreach (Band band in level.Of(task.Group.Count))
            {
                task.Map?.Apply(band, band.Exact, level.Halvings, -1);
            }
        }

        return level;
    }

    /// <summary>The squared error of a coded level in the file's steps, or 0 if the task is not measured.</summary>
    public static double Error(LevelTask task, TileLevel level, PlaneKind result, float stepFactor)
    {
        double error = 0;
        foreach (Band band in level.Of(task.IsMeasured ? task.Group.Count : 0))
        {
            error += SquaredDistance.Of(band.Exact, band.Plane(result), band.Height * band.Planes.Stride) * stepFactor * stepFactor;
        }

        return error;
    }

    /// <summary>Takes a coded level from the steps of the map to the file's, and hands it to the task's output.</summary>
    public static void Export(LevelTask task, TileLevel level, PlaneKind result, float stepFactor)
    {
        foreach (Band band in level.Of(task.Group.Count))
        {
            if (band.Blocks.IsAnyActive)
            {
                task.Map?.Apply(band, band.Plane(result), level.Halvings, 1);
            }

            if (task.Output is not null)
            {
                task.Output.SetMatrix(task.Group, band.Index, task.Outward(band.Index, stepFactor));
                Pack(task, task.Output, band, band.Plane(result));
            }
        }
    }

    /// <summary>Makes a level's quantized values the parents of the next finer one, if that follows.</summary>
    public void HandDown(LevelTask task, TileLevel level)
    {
        TileLevel? finer = task.IsParent ? Level(task.Level - 1, task.Tile) : null;
        foreach (Band band in level.Of(finer is null ? 0 : task.Group.Count))
        {
            band.CopyTo(finer!.Bands[band.Channel, band.Index].Parent);
        }
    }

    private static void Pack(LevelTask task, PackedLevel output, Band band, float* plane)
    {
        for (int row = 0; row < band.Blocks.Rows; row++)
        {
            Checkpoint.Pass();
            foreach (int column in band.Blocks.Active(row))
            {
                float* left = output.Add<float>(task.Group, band.Channel, band.Index, 2 * column, row);
                float* right = output.Add<float>(task.Group, band.Channel, band.Index, (2 * column) + 1, row);
                float* block = plane + band.Planes.Offset(column * BlockMap.Width, row * BlockMap.Height);
                Kernel.Run(new PackBlock(block, band.Planes.HalfStride, left, right));
            }
        }
    }

    private TileLevel Level(int number, Region tile)
    {
        TileLevel level = levels[number] ??= new TileLevel(arena, shape, largestTile, number, shape.Channels < 3 ? 1 : 3);
        level.MoveTo(tile);
        return level;
    }

    /// <summary>Makes two cells of a block, whose even and odd columns lie apart.</summary>
    private readonly struct PackBlock(float* block, nint halfStride, float* left, float* right) : IKernel
    {
        [MethodImpl(Kernel.Hot)]
        public void Run<T>()
            where T : struct, IFloats<T>
        {
            for (nint y = 0; y < Cell.Height; y++)
            {
                float* even = block + (2 * y * halfStride);
                for (nint x = 0; x < BlockMap.Width; x += 2 * T.Count)
                {
                    var (first, second) = T.Merge(T.Load(even + (x / 2)), T.Load(even + halfStride + (x / 2)));
                    first.Store(Place(x, y));
                    second.Store(Place(x + T.Count, y));
                }
            }
        }

        [MethodImpl(Kernel.Inline)]
        private float* Place(nint x, nint y) => (x < Cell.Width ? left + x : right + x - Cell.Width) + (y * Cell.Width);
    }
}
