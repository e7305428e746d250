using WaveletCodec.Bands;
using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling;

/// <summary>Codes which blocks of a band are active, from the blocks around each and the size of its parent's coefficients (format, sections 5 and 15).</summary>
internal sealed unsafe class BlockFlags
{
    public const int Inertia = 4;

    private const int Margin = 128, NeighbourClasses = 3, ParentClasses = 4, EarlierClasses = 3;

    private readonly int[] chances = new int[NeighbourClasses * ParentClasses * EarlierClasses * EarlierClasses];

    public void Reset()
    {
        ReadOnlySpan<float> byNeighbours = [-1.5f, 0.25f, 2], byParent = [-2.5f, -0.5f, 1, 3], byBand = [0, -1.5f, 0.25f], byChannel = [0.5f, -4, -1];
        for (int context = 0; context < chances.Length; context++)
        {
            float odds = byNeighbours[context / 36] + byParent[context / 9 % 4] + byBand[context / 3 % 3] + byChannel[context % 3];
            chances[context] = (int)(PortableMath.Logistic<OneFloat>(odds).Value * IRangeCoder.Total);
        }
    }

    /// <summary>A block's probability, in the range coder's precision. A parent's value counts if its magnitude is above <paramref name="least"/>.</summary>
    public ref int ChanceOfZero<T>(Band band, int column, int row, float least)
        where T : struct, IFloats<T> => ref chances[Context<T>(band, column, row, least)];

    public void Code<T>(ILaneCoder coder, Band band, float least)
        where T : struct, IFloats<T>
    {
        BlockMap blocks = band.Blocks;
        for (int row = 0; row < blocks.Rows; row++)
        {
            Checkpoint.Pass();
            for (int column = 0; column < blocks.Columns; column++)
            {
                ref int chanceOfZero = ref ChanceOfZero<T>(band, column, row, least);
                blocks[column, row] = coder.Bit(chanceOfZero >> (IRangeCoder.Precision - LaneCode.Precision), blocks[column, row] ? 1 : 0) == 1;
                chanceOfZero += ((blocks[column, row] ? Margin : IRangeCoder.Total - Margin) - chanceOfZero) >> Inertia;
            }
        }
    }

    private static int Context<T>(Band band, int column, int row, float least)
        where T : struct, IFloats<T>
    {
        int neighbours = (band.Blocks[column - 1, row] ? 1 : 0) + (band.Blocks[column, row - 1] ? 1 : 0);
        return (((neighbours * ParentClasses) + ParentClass<T>(band, column, row, least)) * 9)
            + (EarlierClass(band.Earlier.Band, column, row) * 3) + EarlierClass(band.Earlier.Channel, column, row);
    }

    private static int EarlierClass(BlockMap? earlier, int column, int row) => earlier is null ? 0 : earlier[column, row] ? 2 : 1;

    [MethodImpl(Kernel.Hot)]
    private static int ParentClass<T>(Band band, int column, int row, float least)
        where T : struct, IFloats<T>
    {
        float* parent = band.Parent.At(column * Kernel.Lanes, row * BlockMap.Height / 2);
        int count = 0;
        for (int y = 0; y < BlockMap.Height / 2; y++, parent += band.Parent.Stride)
        {
            for (int x = 0; x < Kernel.Lanes; x += T.Count)
            {
                count += System.Numerics.BitOperations.PopCount(T.LessBits(least, T.Abs(T.Load(parent + x))));
            }
        }

        return (count > 0 ? 1 : 0) + (count >= 5 ? 1 : 0) + (count >= 16 ? 1 : 0);
    }
}
