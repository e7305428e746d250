using WaveletCodec.Entropy;
using static WaveletCodec.Coders.Graphics.Hashing;

namespace WaveletCodec.Coders.Graphics;

/// <summary>Codes how far the colour to the left goes on, where the rows above are flat.</summary>
internal sealed unsafe class Runs<TCoder, TModel>(Decisions<TCoder, TModel> decisions, Surroundings<TModel> around)
    where TCoder : struct, IRangeCoder
    where TModel : struct, IGraphicsModel
{
    private const Question Run = Question.Run;

    // One bit for each of the latest runs: whether it ended early.
    private uint breaks;

    /// <summary>Codes a length from 0 to <paramref name="span"/>.</summary>
    [MethodImpl(Kernel.Hot)]
    public int Code(int x, int span, uint trail, int run)
    {
        uint* at = around.Row + x;
        int end = Math.Min(x + span, around.Width - 1);
        uint color = at[-1], length = (2 * Length(span)) + Is(color == around.Above[x]), changes = around.Changes(x);
        decisions.Set(Run, 0, Join(length, Length((int)(changes & (0 - changes) & 0xFFFF)), breaks & 1));
        decisions.Set(Run, 1, Join(around.Middle(end), color, (uint)span));
        decisions.Set(Run, 2, trail);
        if (!TModel.IsSmall)
        {
            decisions.Set(Run, 3, Join((uint)x, (uint)span));
            decisions.Set(Run, 4, Join(color, length));
        }

        if (TModel.IsLarge)
        {
            uint before = Join(at[-3], at[-4], at[-5], color);
            decisions.Set(Run, 5, Join(length, breaks & 7));
            decisions.Set(Run, 6, before);
            decisions.Set(Run, 7, Join(around.Middle(Math.Max(x - 2, 0)), before));
            decisions.Set(Run, 8, Join(around.Wide(end), Is(span > 4)));
            decisions.Set(Run, 9, Join(around.Vast(x), (uint)span));
            decisions.Set(Run, 10, Join(around.Vast(end), (uint)span));
            decisions.Set(Run, 11, Join(around.Vast(x), before));
            decisions.Set(Run, 12, Join(around.Tall(x), length));
            decisions.Set(Run, 13, Join(length, breaks & 0xFFF));
            decisions.Set(Run, 14, Join(trail, length));
            decisions.Set(Run, 15, (uint)x);
        }

        int bySpan = WeightSets.RunBySpan + (4 * (int)Math.Min(Length(span), 8));
        int isBroken = decisions.Code(0, WeightSets.Run, bySpan + 2, (int)Is(run < span));
        breaks = (2 * breaks) + (uint)isBroken;
        return isBroken == 0 ? span : decisions.Magnitude(0, WeightSets.Run, bySpan, span, run + 1) - 1;
    }
}
