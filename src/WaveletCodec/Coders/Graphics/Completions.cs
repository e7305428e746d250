using System.Runtime.Intrinsics;
using WaveletCodec.Entropy;
using static WaveletCodec.Coders.Graphics.Hashing;

namespace WaveletCodec.Coders.Graphics;

/// <summary>
/// Once a new colour's first sample is known, offers the last new colour that began so beside the same left neighbour, and then the last of all.
/// The shades of a letter's edge lie on one ramp, so this mostly settles the other channels with one decision.
/// </summary>
internal sealed unsafe class Completions<TCoder, TModel>(Arena arena, Decisions<TCoder, TModel> decisions, Palette palette, SourceRow? source)
    where TCoder : struct, IRangeCoder
    where TModel : struct, IGraphicsModel
{
    private const Question Completion = Question.Completion;
    private const int TableBits = 14;

    private readonly uint* table = arena.Allocate<uint>(1 << TableBits);
    private uint beside, anywhere, history;

    [MethodImpl(Kernel.Hot)]
    public bool TryCode(int x, in Clues clues, int sample, int error, out uint color)
    {
        uint west = clues.Neighbours[0], north = clues.Neighbours[1];
        (beside, anywhere) = ((Join(west + 1, (uint)sample) * Golden) >> (32 - TableBits), ((uint)sample * Golden) >> (32 - TableBits));
        uint first = table[beside], second = table[anywhere], isOne = Is(first == second);
        for (uint attempt = 0; attempt < 2 - isOne; attempt++)
        {
            color = attempt == 0 ? first : second;
            if (palette.Sample(color, palette.Lead) != sample || (Matches(clues.Candidates, color) & clues.Offered) != 0)
            {
                continue;
            }

            // How far the colour's hue is from each neighbour's.
            int next = palette.Lead ^ 1, hue = palette.Sample(color, next) - sample;
            var gaps = Vector256.Abs(palette.Samples(clues.Neighbours, next) - palette.Samples(clues.Neighbours, palette.Lead) - Vector256.Create(hue));
            uint state = attempt + (2 * isOne), fit = (4 * Length(Math.Min(gaps[0], gaps[1]))) + state;
            decisions.Set(Completion, 0, Join(state, history & 63));
            decisions.Set(Completion, 1, Join(fit, Length(Size(error))));
            decisions.Set(Completion, 2, Join(color, state));
            if (!TModel.IsSmall)
            {
                decisions.Set(Completion, 3, Join(fit, clues.Recent));
                decisions.Set(Completion, 4, Join(color, north));
            }

            if (TModel.IsLarge)
            {
                decisions.Set(Completion, 5, Join(color, west));
                decisions.Set(Completion, 6, Join(west, state));
                decisions.Set(Completion, 7, Join(north, state));
                for (int lane = 0; lane < 8; lane++)
                {
                    decisions.Set(Completion, 8 + lane, Join(Length(gaps[lane]), Length(gaps[(lane + 1) & 7]), Length(Size(error)) >> 1));
                }
            }

            bool isRight = TCoder.IsEncoder && source!.Accepts(x, color);
            isRight = decisions.Code(0, WeightSets.Completion, WeightSets.Completion + 1 + (int)state, (int)Is(isRight)) != 0;
            history = (2 * history) + Is(isRight);
            if (isRight)
            {
                return true;
            }
        }

        color = 0;
        return false;
    }

    /// <summary>Notes the colour that the pixel of the last <see cref="TryCode"/> turned out to have.</summary>
    [MethodImpl(Kernel.Inline)]
    public uint Learn(uint color) => table[beside] = table[anywhere] = color;
}
