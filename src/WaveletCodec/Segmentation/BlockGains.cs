using System.Runtime.Intrinsics;
using WaveletCodec.Coders.Graphics;

namespace WaveletCodec.Segmentation;

/// <summary>Estimates, for each block of a tile, how many bits the wavelet would save against the graphics coder.</summary>
internal sealed unsafe class BlockGains
{
    public const int Side = 8;

    private const int MostPatternBits = 21;

    // The cosine transform's basis, by place and then by frequency.
    private static readonly float[] Cosines = Basis();

    private readonly ushort* counts;
    private readonly int shift;

    public BlockGains(Arena arena, PixelView tile, Palette palette, float step)
    {
        var pixels = new TilePixels(tile, palette);
        (Columns, Rows) = (Integers.DivideUp(tile.Width, Side), Integers.DivideUp(tile.Height, Side));
        (Gains, IsFlat) = (new float[Columns * Rows], new bool[Columns * Rows]);
        shift = 32 - Math.Min(MostPatternBits, (int)Hashing.Length(Gains.Length) + 8);
        counts = arena.Allocate<ushort>(1 << (32 - shift));
        var bounds = new Region(0, 0, tile.Width, tile.Height);
        for (int block = 0; block < Gains.Length; block++)
        {
            Checkpoint.Pass();
            if (!(IsFlat[block] = pixels.IsFlat(Area(block).Intersect(bounds))))
            {
                Count(pixels, Area(block).Intersect(bounds));
            }
        }

        for (int block = 0; block < Gains.Length; block++)
        {
            Checkpoint.Pass();
            Region area = Area(block);
            Gains[block] = -1;
            if (!IsFlat[block])
            {
                Gains[block] += GraphicsBits(pixels, area.Intersect(bounds), step, tile.Layout.Range) - WaveletBits(pixels, area, step, tile.Layout.ColorChannels);
            }
        }
    }

    public int Columns { get; }

    public int Rows { get; }

    public float[] Gains { get; }

    public bool[] IsFlat { get; }

    public Region Area(int block) => new(block % Columns * Side, block / Columns * Side, Side, Side);

    /// <summary>Whether a pixel hardly ever comes with the same neighbours.</summary>
    public bool IsRare(in TilePixels pixels, int x, int y) => counts[pixels.Pattern(x, y) >> shift] < 3;

    private static float[] Basis()
    {
        ReadOnlySpan<float> quarter = [0.5f, 0.49039263f, 0.46193978f, 0.4157348f, 0.35355338f, 0.27778512f, 0.19134171f, 0.09754516f, 0];
        float[] basis = new float[Side * Side];
        for (int index = 0; index < basis.Length; index++)
        {
            int turn = index % Side * ((2 * (index / Side)) + 1) % 32, angle = Math.Min(turn, 32 - turn);
            basis[index] = index % Side == 0 ? quarter[4] : angle <= 8 ? quarter[angle] : -quarter[16 - angle];
        }

        return basis;
    }

    // A cosine transform of the brightness stands in for the wavelet.
    [MethodImpl(Kernel.Hot)]
    private static float WaveletBits(in TilePixels pixels, Region area, float step, int colors)
    {
        Span<Vector256<float>> rows = stackalloc Vector256<float>[Side];
        ReadOnlySpan<float> cosines = Cosines;
        for (int y = 0; y < Side; y++)
        {
            rows[y] = default;
            for (int x = 0; x < Side; x++)
            {
                int sum = 0;
                for (int channel = 0, pixel = pixels.At(area.X + x, area.Y + y); channel < colors; channel++)
                {
                    sum += pixels.Sample(pixel, channel);
                }

                rows[y] += Vector256.Create(cosines[(x * Side)..]) * sum;
            }
        }

        var bits = Vector256<float>.Zero;
        for (int frequency = 0; frequency < Side; frequency++)
        {
            var values = Vector256<float>.Zero;
            for (int y = 0; y < Side; y++)
            {
                values += rows[y] * cosines[(y * Side) + frequency];
            }

            // Half the logarithm of one plus the square, in half steps. The block's mean is left out.
            values = frequency == 0 ? values.WithElement(0, 0) : values;
            var power = Vector256<float>.One + (values * values * (4 / (colors * step * step)));
            bits += Vector256.ConvertToSingle(power.AsInt32() - Vector256<float>.One.AsInt32()) * (0.5f / (1 << 23));
        }

        return CounterMixer.Sum(bits);
    }

    [MethodImpl(Kernel.Hot)]
    private void Count(in TilePixels pixels, Region area)
    {
        for (int y = area.Y; y < area.Bottom; y++)
        {
            for (int x = area.X; x < area.Right; x++)
            {
                ushort* count = counts + (pixels.Pattern(x, y) >> shift);
                *count += (ushort)Hashing.Is(*count < ushort.MaxValue);
            }
        }
    }

    // A pixel costs by how far it is from left and above, and all pixels with the same neighbours share that cost.
    [MethodImpl(Kernel.Hot)]
    private float GraphicsBits(in TilePixels pixels, Region area, float step, int range)
    {
        const int TooCommonToCount = 64;
        float bits = 0;
        for (int y = area.Y; y < area.Bottom; y++)
        {
            for (int x = area.X; x < area.Right; x++)
            {
                int count = counts[pixels.Pattern(x, y) >> shift];
                if (count < TooCommonToCount)
                {
                    int here = pixels.At(x, y), across = pixels.Distance(here, pixels.At(x - 1, y)), down = pixels.Distance(here, pixels.At(x, y - 1));
                    float tolerance = 0.5f + (step * Likeness.VisualShare((float)Math.Max(across, down) / range));
                    bits += across + down == 0 ? 0 : (0.5f + (3 * PortableMath.Log2(1 + (Math.Min(across, down) / tolerance)))) / count;
                }
            }
        }

        return bits;
    }
}
