using WaveletCodec.Transforms;

namespace WaveletCodec.Quantization;

/// <summary>
/// Spends bits for the eye: coarser steps for fine detail and for colour, which it sees less, and finer steps in calm areas
/// than in busy ones, where texture masks the error.
/// </summary>
internal static unsafe class VisualTuning
{
    // Fitted to butteraugli and SSIMULACRA together, at equal size. Activity is a mean magnitude, as if samples ran to 255.
    private const float Masking = 0.375f, CalmActivity = 9, UsualActivity = 6;
    private const int ChromaOffset = 8;

    private static ReadOnlySpan<sbyte> OffsetByLevel => [7, -1, -4, -5, -8];

    public static sbyte[] StepOffsets(int levels) =>
    [
        .. Enumerable.Range(0, 3 * (levels + 1))
            .Select(entry => (sbyte)(OffsetByLevel[Math.Min(entry / 3, OffsetByLevel.Length - 1)] + (entry % 3 == 0 ? 0 : ChromaOffset))),
    ];

    /// <summary>Sets each cell's step from the activity of its two finest levels, in green or in the first channel.</summary>
    public static void ChooseSteps(StepMap map, Coefficients source, Region tile, PixelLayout layout)
    {
        int second = Math.Min(2, source.Shape.Levels), channel = layout.ColorChannels >= 3 ? 1 : 0;
        for (int cell = 0; second > 0 && cell < map.Width * map.Height; cell++)
        {
            (int y, int x) = Math.DivRem(cell, map.Width);
            Region area = new Region((tile.X >> StepMap.CellShift) + x, (tile.Y >> StepMap.CellShift) + y, 1, 1).Enlarge(StepMap.CellShift, tile);
            float activity = (Activity(source, area, 1, channel) + (0.5f * Activity(source, area, second, channel))) * 255 / layout.Range;
            float octaves = Masking * PortableMath.Log2((activity + CalmActivity) / (UsualActivity + CalmActivity));
            map[x, y] = MathF.Round(Math.Min(octaves, 2) * StepMap.PerOctave);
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
