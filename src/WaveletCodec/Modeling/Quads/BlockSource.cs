using WaveletCodec.Color;
using WaveletCodec.Quantization;
using WaveletCodec.Transforms;

namespace WaveletCodec.Modeling.Quads;

/// <summary>Fetches an encoder's blocks from the whole image's coefficients, onto the tile's colour axes and into steps, and says which are worth coding.</summary>
internal sealed unsafe class BlockSource<T>(Arena arena, bool isLossless)
    where T : struct, IFloats<T>
{
    // A block is kept if one coefficient is Large, or if their squares together pass that of Weak by LeastExcess. So no speck is lost.
    private const float Weak = 0.7f, LeastExcess = 1.2f, Large = 1f;

    private readonly float* blocks = arena.Allocate<float>(3 * QuadBlock.Size), matrices = arena.Allocate<float>(4 * 9);
    private readonly float* largest = arena.Allocate<float>(3 * QuadBlock.Quads);
    private readonly nint* rows = arena.Allocate<nint>(QuadBlock.Side);
    private readonly BandRows[] planes = new BandRows[3 * 3];
    private LevelTask task = null!;
    private int halvings;

    /// <summary>A channel of the latest block, row by row as it lies in the image.</summary>
    public float* this[int channel] => blocks + (channel * QuadBlock.Size);

    public void Start(LevelTask level, Coefficients source)
    {
        (task, halvings) = (level, source.Shape.Halvings(level.Level));
        var (first, second, third) = level.Group.Triple;
        for (int band = 0; band < source.Shape.Bands; band++)
        {
            (planes[3 * band], planes[(3 * band) + 1], planes[(3 * band) + 2]) =
                (source.Rows(level.Level, first, band), source.Rows(level.Level, second, band), source.Rows(level.Level, third, band));
            Matrix3 matrix = level.Inward(band);
            for (int entry = 0; entry < 9; entry++)
            {
                matrices[(9 * band) + entry] = matrix[entry] / planes[3 * band].Scale;
            }
        }
    }

    /// <summary>Fetches a block in all channels, and returns a bit for each in which it is active.</summary>
    [MethodImpl(Kernel.Hot)]
    public int Fetch(in QuadBand band, int index, int column, int row)
    {
        var (across, down) = band.InImage(column, row);
        int left = across * QuadBlock.Side, top = down * QuadBlock.Side, x = band.Area.X + left;
        int width = Math.Min(QuadBlock.Side, band.Area.Width - left), height = Math.Min(QuadBlock.Side, band.Area.Height - top);
        ref BandRows first = ref planes[3 * index];
        first.Offsets(band.Area.Y + top, height, rows);

        // One factor for the whole block goes into the matrix.
        float factor = task.Map is { } map && StepMap.CoversBlock(halvings) ? map.FactorAt(left, top, halvings, -1) : 1;
        float* matrix = matrices + 27;
        for (int entry = 0; entry < 9; entry++)
        {
            matrix[entry] = matrices[(9 * index) + entry] * factor;
        }

        // The next block lies to the right, or below in a transposed band.
        nint ahead = band.IsTransposed ? QuadBlock.Side * first.Stride : 4 * QuadBlock.Side;
        if (first.IsNarrow)
        {
            Mix(first.Column<short>(x), planes[(3 * index) + 1].Column<short>(x), planes[(3 * index) + 2].Column<short>(x), matrix, height, ahead);
        }
        else
        {
            Mix(first.Column<float>(x), planes[(3 * index) + 1].Column<float>(x), planes[(3 * index) + 2].Column<float>(x), matrix, height, ahead);
        }

        bool isPlain = width + height == 2 * QuadBlock.Side && (task.Map is null || StepMap.CoversBlock(halvings));
        return isPlain ? Judge(isMeasured: true) : Adjust(left, top, width, height);
    }

    [MethodImpl(Kernel.Hot)]
    private void Mix<TValue>(TValue* first, TValue* second, TValue* third, float* matrix, int height, nint ahead)
        where TValue : unmanaged
    {
        T m0 = matrix[0], m1 = matrix[1], m2 = matrix[2], m3 = matrix[3], m4 = matrix[4], m5 = matrix[5];
        T largest0 = default, largest1 = default, largest2 = default;
        float* target = blocks;
        for (nint* row = rows, end = row + height; row < end; row++)
        {
            nint place = *row;
            Kernel.Prefetch(first + place + ahead);
            Kernel.Prefetch(second + place + ahead);
            Kernel.Prefetch(third + place + ahead);
            for (int x = 0; x < QuadBlock.Side / T.Count; x++, place += T.Count, target += T.Count)
            {
                T one = Narrow.Load<T, TValue>(first + place), two = Narrow.Load<T, TValue>(second + place), three = Narrow.Load<T, TValue>(third + place);
                Keep((one * m0) + (two * m1) + (three * m2), target, ref largest0);
                Keep((one * m3) + (two * m4) + (three * m5), target + QuadBlock.Size, ref largest1);
                Keep((one * matrix[6]) + (two * matrix[7]) + (three * matrix[8]), target + (2 * QuadBlock.Size), ref largest2);
            }
        }

        largest0.Store(largest);
        largest1.Store(largest + QuadBlock.Quads);
        largest2.Store(largest + (2 * QuadBlock.Quads));
    }

    [MethodImpl(Kernel.Inline)]
    private static void Keep(T value, float* target, ref T largest)
    {
        value.Store(target);
        largest = T.Max(largest, T.Abs(value));
    }

    // Zeroes what lies outside the band, and applies a step map whose cells are smaller than a block.
    private int Adjust(int left, int top, int width, int height)
    {
        for (int channel = 0; channel < task.Group.Count; channel++)
        {
            for (int y = 0; y < height && width < QuadBlock.Side; y++)
            {
                new Span<float>(this[channel] + (y * QuadBlock.Side), QuadBlock.Side)[width..].Clear();
            }

            new Span<float>(this[channel], QuadBlock.Size)[(height * QuadBlock.Side)..].Clear();
        }

        if (!StepMap.CoversBlock(halvings))
        {
            task.Map?.ApplyToBlocks<T>(blocks, task.Group.Count, left, top, halvings, -1);
        }

        return Judge(isMeasured: false);
    }

    // Most blocks are decided by their largest coefficient, if that is known.
    [MethodImpl(Kernel.Inline)]
    private int Judge(bool isMeasured)
    {
        int active = 0;
        for (int channel = 0; channel < task.Group.Count; channel++)
        {
            T most = T.Load(largest + (channel * QuadBlock.Quads));
            bool isActive = (!isMeasured || T.LessBits(Weak, most) != 0)
                && ((isMeasured && T.LessBits(Large, most) != 0)
                    || BlockEnergy.Excess<T>(this[channel], QuadBlock.Side, QuadBlock.Side, Weak) > (isLossless ? 0 : LeastExcess));
            active |= (isActive ? 1 : 0) << channel;
        }

        return active;
    }
}
