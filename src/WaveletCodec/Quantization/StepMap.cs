using WaveletCodec.Bands;

namespace WaveletCodec.Quantization;

/// <summary>For each cell of 32x32 pixels in a tile, the quarter octaves by which its step differs from the file's.</summary>
internal sealed unsafe class StepMap(Arena arena, int widestTile, int tallestTile) : IGrid
{
    public const int CellShift = 5, PerOctave = 4, Largest = 16;

    private readonly float[] exponents = new float[Integers.ShiftUp(widestTile, CellShift) * Integers.ShiftUp(tallestTile, CellShift)];
    private readonly float* factors = arena.Allocate<float>(widestTile + (2 * Kernel.Lanes));

    public int Width { get; private set; }

    public int Height { get; private set; }

    public ref float this[int x, int y] => ref exponents[(y * Width) + x];

    /// <summary>Whether 16x16 coefficients of a band lie in one cell.</summary>
    public static bool CoversBlock(int halvings) => halvings <= 1;

    public void Reset(Region tile)
    {
        (Width, Height) = (Integers.ShiftUp(tile.Width, CellShift), Integers.ShiftUp(tile.Height, CellShift));
        Array.Clear(exponents);
    }

    /// <summary>Takes a band from the file's steps to its cells' steps, or back.</summary>
    /// <param name="band">The band.</param>
    /// <param name="plane">One of its planes.</param>
    /// <param name="halvings">How often the image was halved to give the band's size. The map ends where a cell has one sample.</param>
    /// <param name="direction">-1 on the way in, and 1 on the way out.</param>
    public void Apply(Band band, float* plane, int halvings, int direction)
    {
        for (int y = 0, pairs = (band.Width + 1) / 2; halvings < CellShift && y < band.Height; y++)
        {
            Checkpoint.Pass();
            float* row = Factors(y, pairs, halvings, direction);
            Kernel.Run(new MultiplyRow(plane + band.Planes.Offset(0, y), row, pairs));
            Kernel.Run(new MultiplyRow(plane + band.Planes.Offset(1, y), row, pairs));
        }
    }

    /// <summary>What <see cref="Apply"/> multiplies each pair of columns in a row by. Rows must come in order, from the first.</summary>
    public float* Factors(int y, int pairs, int halvings, int direction)
    {
        int shift = Argument.InRange(CellShift - halvings, 1, CellShift);
        for (int x = 0; (y & ((1 << shift) - 1)) == 0 && x << (shift - 1) < pairs; x++)
        {
            new Span<float>(factors + (x << (shift - 1)), 1 << (shift - 1)).Fill(FactorAt(x << shift, y, halvings, direction));
        }

        return factors;
    }

    /// <summary>What a band's coefficient is multiplied by. A place past the tile's edge has the factor of the edge.</summary>
    public float FactorAt(int x, int y, int halvings, int direction)
    {
        float exponent = this[Math.Min(x >> (CellShift - halvings), Width - 1), Math.Min(y >> (CellShift - halvings), Height - 1)];
        return PortableMath.Exp2(direction * Math.Clamp(exponent, -Largest, Largest) / PerOctave);
    }

    /// <summary><see cref="Apply"/> for 16x16 coefficients, row by row, in some channels that follow each other.</summary>
    [MethodImpl(Kernel.Hot)]
    public void ApplyToBlocks<T>(float* blocks, int channels, int left, int top, int halvings, int direction)
        where T : struct, IFloats<T>
    {
        const int Side = 16;
        for (int y = 0, cell = Math.Min(Side, 1 << (CellShift - halvings)); halvings < CellShift && y < Side; y += cell)
        {
            for (int x = 0; x < Side; x += cell)
            {
                new Span<float>(factors + x, cell).Fill(FactorAt(left + x, top + y, halvings, direction));
            }

            for (int channel = 0; channel < channels; channel++)
            {
                float* values = blocks + (((channel * Side) + y) * Side);
                for (nint index = 0; index < cell * Side; index += T.Count)
                {
                    (T.Load(values + index) * T.Load(factors + (index & (Side - 1)))).Store(values + index);
                }
            }
        }
    }
}
