using static WaveletCodec.Tests.Reference.Hashes;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 17, "Colours": what lies around a place, and its hashes.</summary>
internal sealed record Surroundings(uint[,] Tile, int X, int Y)
{
    public uint W => At(-1, 0);

    public uint N => At(0, -1);

    public uint[] Neighbours => [W, N, At(-1, -1), At(1, -1), At(-2, 0), At(0, -2), At(1, -2), At(2, -1)];

    public uint NearShape => Shape(1, 32);

    public uint MiddleShape => Shape(2, 16);

    public uint WideShape => Shape(2, 8);

    public uint TallShape => Shape(1, 4);

    public uint VastShape => Shape(6, 2);

    public uint Left => Join(At(-2, 0), W);

    public uint Corner => Join(N, W);

    public uint Near => Join(NearShape, W);

    public uint Tall => Join(TallShape, W);

    public uint Middle => MiddleShape + Left;

    public uint Wide => Join(WideShape, At(-3, 0), Left);

    public uint Vast => Join(VastShape, At(-6, 0), At(-5, 0), At(-4, 0), At(-3, 0), Left);

    public int Calm => Enumerable.Range(1, 16).FirstOrDefault(r => At(-1, -r) != At(0, -r) || At(0, -r) != At(1, -r));

    public uint At(int i, int j) => X + i >= 0 && X + i < Tile.GetLength(0) && Y + j >= 0 ? Tile[X + i, Y + j] : 0;

    private uint Shape(int n, int k)
    {
        uint sum = 0;
        for (int r = 0; r < 32 / k; r++)
        {
            uint row = Stir(At(0, -1 - r));
            for (int d = 1; d <= n; d++)
            {
                row += (uint)(4 * d - 1) * Stir(At(-d, -1 - r)) + (uint)(4 * d + 1) * Stir(At(d, -1 - r));
            }

            sum += row << (k * r);
        }

        return sum;
    }
}
