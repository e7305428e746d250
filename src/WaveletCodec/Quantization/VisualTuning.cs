using WaveletCodec.Color;
using WaveletCodec.Transforms;

namespace WaveletCodec.Quantization;

/// <summary>
/// Spends bits for the eye: coarser steps for fine detail and for fine colour, which it sees less, and finer steps in calm areas
/// than in busy ones, where texture masks the error.
/// </summary>
internal static unsafe class VisualTuning
{
    private static readonly float Masking = Tuning.Get("VM", 0.25f), Calm = Tuning.Get("VC", 2), Typical = Tuning.Get("VT", 8), Dark = Tuning.Get("VD", 0), Pw = Tuning.Get("VP", 0);

    /// <summary>Brightness; blue against yellow; and red against green.</summary>
    public static sbyte[] Axes => Tuning.Get("VA", 1) == 1 ? [73, -14, 100, 73, -14, -51, 73, 110, 0] : Tuning.Get("VA", 1) == 2 ? [73, 0, 100, 73, -25, -51, 73, 125, 0] : [.. ColorRotation.Opponent];

    public static sbyte[] StepOffsets(int levels)
    {
        ReadOnlySpan<float> luma = [Tuning.Get("Y1", 8), Tuning.Get("Y2", 0), Tuning.Get("Y3", -6), Tuning.Get("Y4", -10), Tuning.Get("Y5", -12)];
        float b = Tuning.Get("CB", 0), r = Tuning.Get("CR", 0), s = Tuning.Get("CS", 0);
        sbyte[] offsets = new sbyte[3 * (levels + 1)];
        for (int index = 0; index < offsets.Length; index++)
        {
            int row = Math.Min(index / 3, 4);
            offsets[index] = (sbyte)(luma[row] + (index % 3 == 0 ? 0 : (index % 3 == 1 ? b : r) + (s * (2 - row))));
        }

        return offsets;
    }

    /// <summary>Sets each cell's step from the activity of its calmer parts, measured in the first channel group's second level.</summary>
    public static void ChooseSteps(StepMap map, Coefficients source, Region tile, PixelLayout layout)
    {
        const int PartShift = StepMap.CellShift - 2;
        int level = Math.Min(2, source.Shape.Levels), channel = layout.ColorChannels >= 3 ? 1 : 0;
        for (int cell = 0; level > 0 && cell < map.Width * map.Height; cell++)
        {
            (int y, int x) = Math.DivRem(cell, map.Width);
            float sum = 0;
            int parts = 0;
            for (int part = 0; part < 16; part++)
            {
                Region area = new Region((tile.X >> PartShift) + (4 * x) + (part % 4), (tile.Y >> PartShift) + (4 * y) + (part / 4), 1, 1).Enlarge(PartShift, tile);
                if (!area.IsEmpty)
                {
                    float activity = (Activity(source, area, 1, channel) + (0.5f * Activity(source, area, level, channel))) * 255 / layout.Range;
                    float log = PortableMath.Log2((activity + Calm) / Typical);
                    (sum, parts) = (sum + (Pw == 0 ? log : PortableMath.Exp2(log * Pw)), parts + 1);
                }
            }

            float mean = Pw == 0 ? sum / parts : PortableMath.Log2(sum / parts) / Pw;
            map[x, y] = MathF.Round(Math.Clamp(mean * Masking, -2, 2) * StepMap.PerOctave);
        }
    }

    private static float Activity(Coefficients source, Region area, int level, int channel)
    {
        float sum = 0;
        int count = 1;
        for (int band = 0; band < source.Shape.Bands; band++)
        {
            Region part = source.Shape.Band(area, level, band);
            for (int y = part.Y; y < part.Bottom; y++, count += part.Width)
            {
                float* row = source.Detail(level, channel, band).At(part.X, y);
                for (int x = 0; x < part.Width; x++)
                {
                    sum += Math.Abs(row[x]);
                }
            }
        }

        return sum / count;
    }
}
