using System.Runtime.Intrinsics;
using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Quads;

/// <summary>Codes whether a block is active, from the blocks around it, its parents, and the same block in the channel before.</summary>
internal sealed unsafe class QuadFlags(QuadTables tables)
{
    private const int Inertia = 5, Margin = 32;

    private readonly ushort[] chances = new ushort[QuadWeights.FlagContexts];

    /// <param name="kind">The band's kind.</param>
    /// <param name="neighbours">How many of the blocks to the left and above are active.</param>
    /// <param name="earlier">0 in a group's first channel; otherwise 1, or 2 if the block is active in the channel before.</param>
    /// <param name="parent">The block's 8x8 parents.</param>
    /// <param name="stride">From one row of those to the next.</param>
    [MethodImpl(Kernel.Inline)]
    public static int Context(int kind, int neighbours, int earlier, short* parent, nint stride)
    {
        Vector128<short> counts = default;
        for (int y = 0; y < QuadBlock.Quads; y++, parent += stride)
        {
            counts += Vector128.Min(Vector128.Load(parent), Vector128<short>.One);
        }

        int count = Vector128.Sum(counts), parents = (-count >>> 31) + ((2 - count) >>> 31) + ((7 - count) >>> 31);
        return (((((kind * 3) + neighbours) * 4) + parents) * 3) + earlier;
    }

    public void Reset() => tables.FlagChances.CopyTo(chances, 0);

    [MethodImpl(Kernel.Inline)]
    public bool Code(ILaneCoder coder, int context, bool isActive)
    {
        ref ushort chance = ref chances[context];
        int bit = coder.Bit(chance, Unsafe.BitCast<bool, byte>(isActive));
        chance += (ushort)((LaneCode.Total - Margin - ((LaneCode.Total - (2 * Margin)) & -bit) - chance) >> Inertia);
        return bit != 0;
    }
}
