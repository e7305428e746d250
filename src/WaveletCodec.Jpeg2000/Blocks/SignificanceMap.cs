namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>
/// A bit for each sample of a block, in groups of 16 columns of one stripe of four rows. A column takes four bits, so a group's bits
/// are in the order of the scan (T.800, D.1), and a pass goes straight from one of its samples to the next.
/// </summary>
internal sealed unsafe class SignificanceMap(Arena arena)
{
    public const int Columns = 16;

    private const ulong TopRow = 0x1111111111111111, BottomRow = TopRow << 3;
    private const int Capacity = (((BlockSamples.LongestSide / 4) + 2) * 2) + 2;

    private readonly Group* groups = arena.Allocate<Group>(Capacity);
    private nint stride;
    private ulong seenBelow;

    public int Stripes { get; private set; }

    public int GroupsAcross { get; private set; }

    /// <summary>The samples after one in the scan that are its neighbours, within its group.</summary>
    [MethodImpl(Kernel.Inline)]
    public static ulong LaterNeighbours(int place) => (ulong)(byte)(0xC0E87432 >> (place << 3)) << (place & ~3);

    public void Start(BlockSamples block, bool isCausal)
    {
        (Stripes, GroupsAcross, seenBelow) = ((block.Height + 3) / 4, Integers.DivideUp(block.Width, Columns), isCausal ? 0 : BottomRow);
        stride = GroupsAcross + 1;
        new Span<Group>(groups, (int)((Stripes + 2) * stride) + 2).Clear();
        for (int stripe = 0; stripe < Stripes; stripe++)
        {
            ulong rows = TopRow * (uint)((1 << Math.Min(4, block.Height - (4 * stripe))) - 1);
            for (int index = 0; index < GroupsAcross; index++)
            {
                At(stripe, index)->Inside = rows >> (4 * Math.Max(0, (Columns * (index + 1)) - block.Width));
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    public Group* At(int stripe, int index) => groups + ((stripe + 1) * stride) + index + 1;

    /// <summary>The samples of a group that have a significant neighbour.</summary>
    [MethodImpl(Kernel.Inline)]
    public ulong Neighbourhood(Group* group)
    {
        ulong vertical = AboveOrBelow(group), columns = vertical | group->Significant;
        ulong left = AboveOrBelow(group - 1) | group[-1].Significant, right = AboveOrBelow(group + 1) | group[1].Significant;
        return vertical | (columns << 4) | (columns >> 4) | (left >> 60) | (right << 60);
    }

    [MethodImpl(Kernel.Inline)]
    private ulong AboveOrBelow(Group* group) =>
        ((group->Significant << 1) & ~TopRow) | ((group->Significant >> 1) & ~BottomRow)
        | ((group[-stride].Significant >> 3) & TopRow) | ((group[stride].Significant << 3) & seenBelow);

    internal struct Group
    {
        public ulong Inside, Significant, Refined;

        /// <summary>Coded by this bit-plane's significance pass.</summary>
        public ulong Visited;
    }
}
