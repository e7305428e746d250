using System.Globalization;
using WaveletCodec.Perception;
using WaveletCodec.Training.Data;

namespace WaveletCodec.Training.Looks;

/// <summary>
/// Fits <see cref="VisualWeights"/>, starting from the shipped ones. It moves one number at a time, for as long as real files
/// get smaller at the same look. A run goes once through the numbers, and prints them.
/// </summary>
internal static class VisualTrainer
{
    private const int Examples = 45, Side = 384;

    // A smaller gain than this is the noise of rounding.
    private const double ButteraugliShare = 0.5, LeastGain = 0.0004;

    private static readonly double[] Qualities = [60, 74, 86];

    private static readonly (string Name, Func<VisualWeights, int, VisualWeights> Move)[] Moves =
    [
        ("all colour", (w, sign) => w with { MajorColor = Add(w.MajorColor, 0..6, 3 * sign), MinorColor = Add(w.MinorColor, 0..6, 3 * sign) }),
        (nameof(VisualWeights.Adaptation), (w, sign) => w with { Adaptation = w.Adaptation + (0.05f * sign) }),
        .. ((Range[])[0..1, 1..2, 3..4, 4..6]).Select(levels => Move($"lightness {levels}", (w, sign) => w with { Lightness = Add(w.Lightness, levels, 2 * sign) })),
        .. ((Range[])[0..1, 1..2, 2..3, 3..4, 4..5, 5..6]).Select(levels => Move(
            $"colour {levels}",
            (w, sign) => w with { MajorColor = Add(w.MajorColor, levels, 4 * sign), MinorColor = Add(w.MinorColor, levels, 4 * sign) })),
        ("minor colour", (w, sign) => w with { MinorColor = Add(w.MinorColor, 0..6, 3 * sign) }),
        (nameof(VisualWeights.RedGreen), (w, sign) => w with { RedGreen = Times(w.RedGreen, 1.2f, sign) }),
        (nameof(VisualWeights.Masking), (w, sign) => w with { Masking = Times(w.Masking, 1.6f, sign) }),
        (nameof(VisualWeights.FineShare), (w, sign) => w with { FineShare = Times(w.FineShare, 2, sign) }),
        (nameof(VisualWeights.Response), (w, sign) => w with { Response = w.Response + (0.5f * sign) }),
        (nameof(VisualWeights.Brightness), (w, sign) => w with { Brightness = w.Brightness + (0.75f * sign) }),
        (nameof(VisualWeights.LightGain), (w, sign) => w with { LightGain = Times(w.LightGain, 1.2f, sign) }),
        (nameof(VisualWeights.LightKnee), (w, sign) => w with { LightKnee = Times(w.LightKnee, 1.6f, sign) }),
    ];

    public static void Train(Corpus corpus, Random random, Action<string> report)
    {
        VisualWeights best = VisualWeights.Fitted;
        LookExample[] examples =
        [
            .. Enumerable.Range(0, Examples)
                .Select(index => new LookExample(Crop(corpus.Draw(random)), Qualities[index % Qualities.Length], best))
                .Where(example => example.IsTelling),
        ];
        double least = Loss("the start", best);
        foreach (var (name, move) in Moves)
        {
            _ = Follow(name, move, 1) || Follow(name, move, -1);
        }

        report($"{best}, {Text(best.Lightness)}, {Text(best.MajorColor)}, {Text(best.MinorColor)}");

        bool Follow(string name, Func<VisualWeights, int, VisualWeights> move, int sign)
        {
            VisualWeights before = best;
            while (move(best, sign) is var next && Loss($"{name} {sign:+0;-0}", next) is var loss && loss < least - LeastGain)
            {
                (best, least) = (next, loss);
            }

            return !ReferenceEquals(best, before);
        }

        double Loss(string name, VisualWeights weights)
        {
            var excesses = Array.ConvertAll(examples, example => example.Excess(weights));
            (double first, double second) = (excesses.Average(excess => excess.Ssimulacra2), excesses.Average(excess => excess.Butteraugli));
            report($"{name}: {first:+0.00%;-0.00%} by SSIMULACRA 2, {second:+0.00%;-0.00%} by butteraugli");
            return double.Lerp(first, second, ButteraugliShare);
        }
    }

    private static (string, Func<VisualWeights, int, VisualWeights>) Move(string name, Func<VisualWeights, int, VisualWeights> move) => (name, move);

    private static float[] Add(float[] offsets, Range levels, int change) =>
        [.. offsets.Select((offset, level) => level >= levels.Start.Value && level < levels.End.Value ? offset + change : offset)];

    private static float Times(float value, float factor, int sign) => sign > 0 ? value * factor : value / factor;

    private static string Text(float[] offsets) => $"[{string.Join(", ", offsets.Select(offset => offset.ToString(CultureInfo.InvariantCulture)))}]";

    private static PixelView Crop(PixelView picture)
    {
        int side = Math.Min(Side, picture.Width), length = side * picture.Layout.Channels;
        byte[] rows = [.. Enumerable.Range(0, side).SelectMany(y => picture.Pixels.Slice(y * picture.Stride, length).ToArray())];
        return new(rows, side, side, picture.Layout);
    }
}
