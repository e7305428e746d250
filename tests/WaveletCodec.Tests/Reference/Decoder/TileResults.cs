using static WaveletCodec.Tests.Reference.Arithmetic;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 5: from a tile's results to the coefficients of the whole image.</summary>
internal sealed class TileResults(Header header, Area area, Steps steps, Plane? stepMap)
{
    private static readonly int[] UsualAxes = [73, 90, -52, 73, 0, 104, 73, -90, -52];

    public static float[] ReadAxes(Func<int, int> bits)
    {
        int[] bytes = bits(1) == 1 ? [.. Enumerable.Range(0, 9).Select(_ => (sbyte)bits(8))] : UsualAxes;
        return Array.ConvertAll(bytes, value => value / 127f);
    }

    public void StoreLowpass(Plane[] grids, float[]? axes, Decomposition[] image) =>
        Store(grids, steps.OfLowpass, axes, header.Levels, null, [.. image.Select(channel => channel.Lowpass)]);

    /// <summary>Takes a level's results by channel and then by band.</summary>
    public void StoreLevel(int level, Plane[][] results, float[]? axes, Decomposition[] image)
    {
        int halvings = header.IsPyramid ? level - 1 : level;
        for (int b = 0; b < results[0].Length; b++)
        {
            float? scale = level <= header.NarrowLevels ? NarrowSynthesis.BandScale(header.Bank, level, b) : null;
            Plane[] mapped = [.. results.Select(channel => ApplyStepMap(channel[b], halvings))];
            Store(mapped, c => steps.OfBand(level, c, b), axes, halvings, scale, [.. image.Select(channel => channel[level][b])]);
        }
    }

    /// <summary>What the step map multiplies a result by, or with a direction of -1 about the inverse of that.</summary>
    public float StepFactor(int x, int y, int halvings, int direction) =>
        stepMap is null || halvings >= 5 ? 1 : Exp2(direction * Math.Clamp(stepMap[x >> (5 - halvings), y >> (5 - halvings)], -16, 16) / 4);

    private Plane ApplyStepMap(Plane results, int halvings) => Plane.Of(results.Width, results.Height, (x, y) => results[x, y] * StepFactor(x, y, halvings, 1));

    private void Store(Plane[] results, Func<int, float> bandStep, float[]? axes, int halvings, float? narrowScale, Plane[] image)
    {
        for (int r = 0; r < image.Length; r++)
        {
            float[] weights = [.. results.Select((_, c) => (axes?[3 * r + c] ?? 1) * bandStep(c) * (narrowScale ?? 1))];
            image[r].Set(area.X >> halvings, area.Y >> halvings, results[r].Width, results[r].Height, (x, y) =>
            {
                float coefficient = axes is null ? Share(r) : Share(0) + Share(1) + Share(2);
                return narrowScale is null ? coefficient : NarrowSynthesis.Saturate(MathF.Truncate(coefficient));

                float Share(int c) => results[c][x, y] * weights[c];
            });
        }
    }
}
