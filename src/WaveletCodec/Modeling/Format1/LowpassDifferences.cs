using WaveletCodec.Bands;

namespace WaveletCodec.Modeling.Format1;

/// <summary>Fills a level's <see cref="Difference"/> planes from a channel's <see cref="LocalLowpass"/> image (format, section 7).</summary>
internal static unsafe class LowpassDifferences
{
    [MethodImpl(Kernel.Hot)]
    public static void Fill<T>(Plane image, TileLevel level, int channel)
        where T : struct, IFloats<T>
    {
        Region size = level.Tile.Shrink(level.Level);
        float** planes = (float**)Fence.Stack(stackalloc nint[LevelPlanes.Differences]);
        for (int kind = 0; kind < LevelPlanes.Differences; kind++)
        {
            planes[kind] = level.Planes[PlaneKind.Lowpass, channel, kind];
        }

        T perStep = 1 / level.Bands[channel, 0].Step;
        nint toOdd = level.Planes.HalfStride;
        for (int y = 0; y < size.Height; y++)
        {
            Checkpoint.Pass();
            float* above = image.Row(Math.Max(y - 1, 0)), row = image.Row(y), below = image.Row(Math.Min(y + 1, size.Height - 1));
            nint start = y * level.Planes.Stride;
            for (nint x = 0; x < size.Width; x += 2 * T.Count)
            {
                var left = new Differences<T>(above + x, row + x, below + x, perStep);
                var right = new Differences<T>(above + x + T.Count, row + x + T.Count, below + x + T.Count, perStep);
                nint place = start + (x >> 1);
                Store(left.X, right.X, planes[(int)Difference.X] + place, toOdd);
                Store(left.Y, right.Y, planes[(int)Difference.Y] + place, toOdd);
                Store(left.XY, right.XY, planes[(int)Difference.XY] + place, toOdd);
                Store(left.XX, right.XX, planes[(int)Difference.XX] + place, toOdd);
                Store(left.YY, right.YY, planes[(int)Difference.YY] + place, toOdd);
            }

            for (int kind = 0; kind < LevelPlanes.Differences; kind++)
            {
                level.Planes.TrimRow(planes[kind] + start, size.Width);
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Store<T>(T left, T right, float* even, nint toOdd)
        where T : struct, IFloats<T>
    {
        var (first, second) = T.Split(left, right);
        first.Store(even);
        second.Store(even + toOdd);
    }

    private readonly struct Differences<T>
        where T : struct, IFloats<T>
    {
        public readonly T X, Y, XY, XX, YY;

        [MethodImpl(Kernel.Inline)]
        public Differences(float* above, float* row, float* below, T scale)
        {
            T centre = T.Load(row), under = T.Load(below), x = T.Load(row + 1) - centre, y = under - centre;
            (X, Y, XY) = (x * scale, y * scale, (T.Load(below + 1) - under - x) * scale);
            (XX, YY) = ((x - (centre - T.Load(row - 1))) * scale, (y - (centre - T.Load(above))) * scale);
        }
    }
}
