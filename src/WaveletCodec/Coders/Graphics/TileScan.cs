using System.Numerics;
using System.Runtime.Intrinsics;
using WaveletCodec.Entropy;
using static WaveletCodec.Coders.Graphics.Hashing;
using Recalled = WaveletCodec.Coders.Graphics.ColorMemory.Recalled;

namespace WaveletCodec.Coders.Graphics;

/// <summary>
/// Codes a tile row by row: as runs where all around is flat, and elsewhere by offering one candidate colour after another.
/// What no candidate gives is left to <see cref="NewColors{TCoder, TModel}"/>. Only an encoder has a source.
/// </summary>
internal sealed unsafe class TileScan<TCoder, TModel>
    where TCoder : struct, IRangeCoder
    where TModel : struct, IGraphicsModel
{
    private const Question Candidate = Question.Candidate;

    private readonly Surroundings<TModel> around;
    private readonly Runs<TCoder, TModel> runs;
    private readonly NewColors<TCoder, TModel> newColors;
    private readonly Palette palette;
    private readonly SourceRow? source;
    private readonly int width, memoryBits;
    private readonly ColorMemory* memories;
    private readonly uint* offers;

    // How each column's latest pixel was found: 0 in a run or on trust, 1 by the first candidate, 2 by a later one, 3 by none.
    private readonly byte* outcomes;

    // A hash of the latest changes of colour along the scan, and the column of the last.
    private uint trail;
    private int trailEnd;

    public TileScan(Arena arena, TCoder coder, Palette palette, int width, int height, SourceRow? source)
    {
        int tableBits = Math.Clamp((int)Length((int)Math.Min((long)width * height, 1 << 24)) + 3, 12, TModel.TableBits);
        (this.palette, this.width, this.source, memoryBits) = (palette, width, source, tableBits - 3);
        (Decisions, around) = (new(arena, coder, tableBits), new(arena, width));
        (runs, newColors) = (new(Decisions, around), new(arena, Decisions, palette, width, source));
        memories = arena.Allocate<ColorMemory>(TModel.Memories << memoryBits);
        offers = arena.Allocate<uint>(Vector256<uint>.Count);
        outcomes = arena.Allocate<byte>(width + 2) + 1;
    }

    public Decisions<TCoder, TModel> Decisions { get; }

    /// <summary>Codes the next row, and gives its colours.</summary>
    [MethodImpl(Kernel.Hot)]
    public ReadOnlySpan<uint> CodeRow()
    {
        uint* row = around.Row;
        for (int x = 0; x < width;)
        {
            bool isRun = around.IsFlat(x) & (row[x - 1] == row[x - 2]);
            if (isRun)
            {
                int span = around.FlatLength(x);
                int run = runs.Code(x, span, Trail(x), TCoder.IsEncoder ? source!.RunLength(x, row[x - 1], span) : 0);
                new Span<uint>(row + x, run).Fill(row[x - 1]);
                new Span<byte>(outcomes + x, run).Clear();
                x += run;
                if (run == span)
                {
                    continue;
                }
            }

            row[x] = CodePixel(x, row + x, isRun);
            x++;
        }

        around.Advance();
        return new(row, width);
    }

    [MethodImpl(Kernel.Inline)]
    private uint Trail(int x) => Join(trail, (uint)(x - trailEnd));

    [MethodImpl(Kernel.Inline)]
    private Recalled Recall(int memory, uint surroundings) => new(memories + (memory << memoryBits), 32 - memoryBits, surroundings);

    [MethodImpl(Kernel.Inline)]
    private uint CodePixel(int x, uint* at, bool endsRun)
    {
        uint left = Join(at[-2], at[-1]), recent = (uint)(outcomes[x - 1] + (4 * outcomes[x]) + (16 * outcomes[x + 1]));
        uint widest = TModel.IsLarge ? Join(Join(around.Vast(x), at[-6], at[-5], at[-4]), at[-3], left)
            : TModel.IsSmall ? around.Middle(x) + left : Join(around.Wide(x), at[-3], left);
        var first = Recall(0, widest);
        uint color = first.Color;
        bool isTrusted = !endsRun & (TModel.IsLarge ? first.State == ColorMemory.LongestStreak : first.State != 0);
        if (isTrusted)
        {
            uint context = (((first.Standing * 4) + (Is(color == at[-1]) * 2) + Is(color == around.Above[x])) * 64) + recent;
            if (Decisions.Confirm(context, TCoder.IsEncoder && source!.Accepts(x, color)))
            {
                first.Learn(color);
                outcomes[x] = 0;
                return color;
            }
        }

        color = Offer(x, first, widest, recent, Is(endsRun) + (2 * Is(isTrusted)));
        first.Learn(color);
        return color;
    }

    // What is refused already is 1 for the colour to the left, and 2 for that of the first memory.
    [MethodImpl(Kernel.Hot)]
    private uint Offer(int x, Recalled first, uint widest, uint recent, uint refused)
    {
        var decisions = Decisions;
        uint* at = around.Row + x, above = around.Above + x, twoAbove = around.TwoAbove + x;
        uint west = at[-1], north = above[0], left = Join(at[-2], west);
        uint near = Join(around.Near(x), west), corner = Join(north, west), middle = around.Middle(x) + left;
        uint wide = TModel.IsLarge ? Join(around.Wide(x), at[-3], left) : 0, tall = TModel.IsLarge ? Join(around.Tall(x), west) : 0;
        Recalled second = Recall(1, TModel.IsLarge ? wide : near), third = TModel.IsSmall ? default : Recall(2, TModel.IsLarge ? tall : corner);
        Recalled fourth = default, fifth = default, sixth = default;
        uint known = first.IsKnown + (2 * second.IsKnown) + (4 * third.IsKnown), standings = first.Standing + (8 * second.Standing) + (64 * third.Standing);
        Vector256<uint> candidates;
        if (TModel.IsLarge)
        {
            (fourth, fifth, sixth) = (Recall(3, middle), Recall(4, near), Recall(5, corner));
            known += (8 * fourth.IsKnown) + (16 * fifth.IsKnown) + (32 * sixth.IsKnown);
            standings += (fourth.Standing + (8 * fifth.Standing) + (64 * sixth.Standing)) << 9;
            candidates = Vector256.Create(first.Color, second.Color, third.Color, fourth.Color, fifth.Color, sixth.Color, west, north);
        }
        else
        {
            candidates = Vector256.Create(first.Color, second.Color, third.Color, 0, 0, 0, west, north);
        }

        candidates.Store(offers);
        var neighbours = Vector256.Create(west, north, above[-1], above[1], at[-2], twoAbove[0], twoAbove[1], above[2]);
        uint shape = Matches(neighbours, west) + (Matches(neighbours, north) << 8), offered = known + 0xC0;
        uint open = offered & ~(refused == 0 ? 0 : Matches(candidates, refused == 1 ? west : first.Color));
        if (newColors.IsPhotographic(recent))
        {
            open &= 0x3F;
        }

        uint color = 0, rank = 4 * Is(refused != 0);
        bool isFound = false;
        for (; open != 0; rank += Is((rank & 3) != 3))
        {
            color = offers[BitOperations.TrailingZeroCount(open)];
            uint agree = Matches(candidates, color) & offered, equal = Matches(neighbours, color), stirred = (color * 0x2C9277B5) + Is(rank == 0);
            open &= ~agree;
            decisions.Set(Candidate, 0, Join(TModel.IsLarge ? standings & Spread(agree) : standings, (agree * 8) + rank));
            decisions.Set(Candidate, 1, Join(shape + (equal << 16), rank));
            decisions.Set(Candidate, 2, near + stirred);
            if (!TModel.IsSmall)
            {
                decisions.Set(Candidate, 3, Join(agree, (recent * 8) + rank));
                decisions.Set(Candidate, 4, agree + stirred);
            }

            if (TModel.IsLarge)
            {
                int value = palette.Sample(color, palette.Lead), diagonal = palette.Sample(above[-1], palette.Lead);
                int across = palette.Sample(west, palette.Lead) - diagonal, down = palette.Sample(north, palette.Lead) - diagonal;
                decisions.Set(Candidate, 5, middle + stirred);
                decisions.Set(Candidate, 6, corner + stirred);
                decisions.Set(Candidate, 7, Join(Class(value - diagonal - across - down), Length(Size(across) + Size(down)), Is((agree & 0x3F) != 0)));
                decisions.Set(Candidate, 8, wide + stirred);
                decisions.Set(Candidate, 9, tall + stirred);
                decisions.Set(Candidate, 10, left + stirred);
                decisions.Set(Candidate, 11, Join(twoAbove[0], north) + stirred);
                decisions.Set(Candidate, 12, widest + stirred);
                decisions.Set(Candidate, 13, Join(equal, agree, known));
                decisions.Set(Candidate, 14, around.Near(x) + stirred);
                decisions.Set(Candidate, 15, Trail(x) + stirred);
            }

            int byAgreement = WeightSets.Agreement + (int)((agree & 0x3F) * 8) + BitOperations.PopCount(known);
            if (decisions.Code(0, WeightSets.Rank + (int)rank, byAgreement, (int)Is(TCoder.IsEncoder && source!.Accepts(x, color))) != 0)
            {
                isFound = true;
                break;
            }
        }

        outcomes[x] = (byte)(isFound ? 1 + Is(rank != 0) : 3);
        color = isFound ? color : newColors.Code(x, new(neighbours, candidates, offered, near, corner, left, recent));
        if (color != west)
        {
            (trail, trailEnd) = ((trail << 8) + Stir(color), x);
        }

        second.Learn(color);
        if (!TModel.IsSmall)
        {
            third.Learn(color);
        }

        if (TModel.IsLarge)
        {
            fourth.Learn(color);
            fifth.Learn(color);
            sixth.Learn(color);
        }

        return color;
    }

    // Each of six bits three times over.
    [MethodImpl(Kernel.Inline)]
    private static uint Spread(uint bits) => 7 * ((bits & 1) + ((bits & 2) << 2) + ((bits & 4) << 4) + ((bits & 8) << 6) + ((bits & 16) << 8) + ((bits & 32) << 10));
}
