using WaveletCodec.Jpeg2000.Codestream;
using Group = WaveletCodec.Jpeg2000.Blocks.SignificanceMap.Group;

namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>The three passes over a bit-plane (T.800, D.3), for the encoder and the decoder alike.</summary>
/// <remarks>
/// Each column of a stripe has a window: the significance of three columns by six rows, three bits to a row, which a shift turns into
/// any of its samples' surroundings. No value from the file is used as an address.
/// </remarks>
internal sealed unsafe class CodingPasses(Arena arena, BlockSamples block)
{
    /// <summary>No block can use more bytes: a sample has fewer than 34 decisions in all, and each takes at most 15 bits.</summary>
    public const int LongestSegment = BlockSamples.MostSamples * 34 * 15 / 7;

    // Keeps the columns of a stripe with fewer than four rows from being coded as runs.
    private const uint ShortColumn = 1u << 31;
    private const int WindowCapacity = 3 * (BlockSamples.LongestSide + 2) * 2;

    private readonly uint* windows = arena.Allocate<uint>(WindowCapacity);
    private readonly Places* places = arena.Allocate<Places>(1);
    private nint windowStride;

    public SignificanceMap Map { get; } = new(arena);

    public Contexts* Contexts { get; } = Blocks.Contexts.Create(arena);

    public void Start(BandKind kind, bool isCausal)
    {
        Map.Start(block, isCausal);
        Blocks.Contexts.Choose(Contexts, kind);
        Blocks.Contexts.Reset(Contexts);
        windowStride = block.Width + 2;
        new Span<uint>(windows, (int)((Map.Stripes + 2) * windowStride)).Clear();
        new Span<uint>(WindowsOf(Map.Stripes - 1, 0), block.Height % 4 == 0 ? 0 : block.Width).Fill(ShortColumn);
        (places->Stride, places->Stripe[0], places->Stripe[3]) = (block.Stride, -windowStride, windowStride);
        (places->Bit[0], places->Bit[3]) = (isCausal ? 0u : 1u << 15, 1);
    }

    public void Code<T>(ref T coder, int kind, int plane)
        where T : struct, IDecisions, allows ref struct
    {
        for (int stripe = 0; stripe < Map.Stripes; stripe++)
        {
            for (int index = 0; index < Map.GroupsAcross; index++)
            {
                Group* group = Map.At(stripe, index);
                int* samples = block.Origin + (4 * stripe * block.Stride) + (SignificanceMap.Columns * index);
                if (kind == PassKinds.Significance)
                {
                    if ((Map.Neighbourhood(group) & group->Inside & ~group->Significant) is not 0 and ulong members)
                    {
                        Propagate(ref coder, Contexts, places, group, members, WindowsOf(stripe, index), samples, plane);
                    }
                }
                else if (kind == PassKinds.Refinement)
                {
                    if ((group->Significant & ~group->Visited) != 0)
                    {
                        Refine(ref coder, Contexts, group, Map.Neighbourhood(group), samples, block.Stride, plane);
                    }
                }
                else
                {
                    if ((group->Inside & ~(group->Significant | group->Visited)) != 0)
                    {
                        CleanUp(ref coder, Contexts, places, group, WindowsOf(stripe, index), samples, plane);
                    }

                    group->Visited = 0;
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void Propagate<T>(ref T state, Contexts* contexts, Places* places, Group* group, ulong members, uint* windows, int* samples, int plane)
        where T : struct, IDecisions, allows ref struct
    {
        T coder = state;
        ulong visited = members;
        do
        {
            int place = BitOperations.TrailingZeroCount(members);
            members &= members - 1;
            uint around = windows[(uint)place >> 2] >> (3 * (place & 3));
            if (coder.Code(contexts, contexts->Significance[around & 511], Bit<T>(places, samples, place, plane)) != 0)
            {
                ulong joined = SignificanceMap.LaterNeighbours(place) & group->Inside & ~group->Significant;
                members |= joined;
                visited |= joined;
                CodeSign(ref coder, contexts, places, group, windows, samples, place, around, plane);
            }
        }
        while (members != 0);
        group->Visited = visited;
        state = coder;
    }

    [MethodImpl(Kernel.Hot)]
    private static void Refine<T>(ref T state, Contexts* contexts, Group* group, ulong neighbourhood, int* samples, nint stride, int plane)
        where T : struct, IDecisions, allows ref struct
    {
        T coder = state;
        ulong members = group->Significant & ~group->Visited, refined = group->Refined;
        (group->Refined, neighbourhood) = (members, neighbourhood & ~refined);
        do
        {
            int place = BitOperations.TrailingZeroCount(members);
            members &= members - 1;
            int* sample = samples + ((place & 3) * stride) + ((uint)place >> 2);
            nuint context = (nuint)(Blocks.Contexts.FirstRefinement + ((neighbourhood >> place) & 1) + (2 * ((refined >> place) & 1)));
            uint bit = coder.Code(contexts, context, T.IsEncoder ? (uint)(*sample >> plane) & 1 : 0);
            if (!T.IsEncoder)
            {
                *sample += ((2 * (int)bit) - 1) << plane;
            }
        }
        while (members != 0);
        state = coder;
    }

    [MethodImpl(Kernel.Hot)]
    private static void CleanUp<T>(ref T state, Contexts* contexts, Places* places, Group* group, uint* windows, int* samples, int plane)
        where T : struct, IDecisions, allows ref struct
    {
        T coder = state;
        ulong members = group->Inside & ~(group->Significant | group->Visited);
        do
        {
            int place = BitOperations.TrailingZeroCount(members);
            uint around = windows[(uint)place >> 2];
            if (around == 0)
            {
                // A whole column with nothing around it takes one decision, and then says which sample is the first (D.3.4).
                if (coder.CodeLopsided(contexts, Blocks.Contexts.Run, AnyBit<T>(places, samples, place, plane)) == 0)
                {
                    members ^= 15UL << place;
                    continue;
                }

                uint upper = Bit<T>(places, samples, place, plane) | Bit<T>(places, samples, place + 1, plane);
                place += 2 * (int)coder.Code(contexts, Blocks.Contexts.Uniform, upper ^ 1);
                place += (int)coder.Code(contexts, Blocks.Contexts.Uniform, Bit<T>(places, samples, place, plane) ^ 1);
                members &= ~1UL << place;
            }
            else
            {
                members &= members - 1;
                around >>= 3 * (place & 3);
                if (coder.Code(contexts, contexts->Significance[around & 511], Bit<T>(places, samples, place, plane)) == 0)
                {
                    continue;
                }
            }

            CodeSign(ref coder, contexts, places, group, windows, samples, place, around, plane);
        }
        while (members != 0);
        state = coder;
    }

    [MethodImpl(Kernel.Inline)]
    private static void CodeSign<T>(ref T coder, Contexts* contexts, Places* places, Group* group, uint* windows, int* samples, int place, uint around, int plane)
        where T : struct, IDecisions, allows ref struct
    {
        nint row = place & 3, column = (nint)((uint)place >> 2), stride = places->Stride;
        uint* sample = (uint*)samples + (row * stride) + column;
        uint signs = (sample[-stride] >> 31) + (4 * ((sample[-1] >> 31) + (4 * ((sample[1] >> 31) + (4 * (sample[stride] >> 31))))));
        uint entry = T.IsRaw ? 0u : contexts->Sign[(around & 0b10_101_010) | signs];
        uint sign = coder.Code(contexts, entry >> 1, T.IsEncoder ? (*sample >> 31) ^ (entry & 1) : 0) ^ entry;
        if (!T.IsEncoder)
        {
            *sample = (sign << 31) | (3u << plane);
        }

        group->Significant |= 1UL << place;
        Mark(windows + column, 8u << (3 * (int)row));
        Mark(windows + column + places->Stripe[row], places->Bit[row]);
    }

    [MethodImpl(Kernel.Inline)]
    private static void Mark(uint* window, uint bit)
    {
        window[1] |= bit;
        window[0] |= 2 * bit;
        window[-1] |= 4 * bit;
    }

    [MethodImpl(Kernel.Inline)]
    private static uint Bit<T>(Places* places, int* samples, int place, int plane)
        where T : struct, IDecisions, allows ref struct => T.IsEncoder ? (uint)(samples[((place & 3) * places->Stride) + ((uint)place >> 2)] >> plane) & 1 : 0;

    [MethodImpl(Kernel.Inline)]
    private static uint AnyBit<T>(Places* places, int* samples, int place, int plane)
        where T : struct, IDecisions, allows ref struct
    {
        int* column = samples + ((uint)place >> 2);
        return T.IsEncoder ? (uint)((column[0] | column[places->Stride] | column[2 * places->Stride] | column[3 * places->Stride]) >> plane) & 1 : 0;
    }

    private uint* WindowsOf(int stripe, int index) => windows + ((stripe + 1) * windowStride) + (SignificanceMap.Columns * index) + 1;

    // By a sample's row: which other stripe's windows see it, and as which bit. Rows in the middle mark no bit of their own stripe.
    private struct Places
    {
        public nint Stride;
        public fixed long Stripe[4];
        public fixed uint Bit[4];
    }
}
