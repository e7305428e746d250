using WaveletCodec.Coders;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Pipeline.Decoding;
using WaveletCodec.Pixels;
using WaveletCodec.Restoration;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>Keeps a few patches of the source, and then decodes those to find how much of the restoration filter helps this image.</summary>
internal sealed unsafe class RestorationTrial
{
    private const int MostPatches = 4, TilesPerPatch = 8;

    private readonly Plane[] row;
    private readonly Plane[][] patches;

    public RestorationTrial(Arena arena, WaveletCoding coding)
    {
        TileGrid tiles = coding.Tiles;
        int count = Math.Clamp(tiles.Count / TilesPerPatch, 1, MostPatches);
        row = Planes(arena, coding, coding.Image with { Height = 1 });
        patches = new Plane[count][];
        for (int patch = 0; patch < count; patch++)
        {
            // A block in the middle of a tile; the tiles lie along the image's diagonal.
            Region tile = tiles.Area((tiles.Rows * ((2 * patch) + 1) / (2 * count) * tiles.Columns) + (tiles.Columns * ((2 * patch) + 1) / (2 * count)));
            tile = tile.Width < Restorer.BlockWidth || tile.Height < Restorer.BlockHeight ? tiles.Area(0) : tile;
            int top = tile.Y + (Math.Max(0, tile.Height - Restorer.BlockHeight) / 4 * 2), left = tile.X + (Math.Max(0, tile.Width - Restorer.BlockWidth) / 4 * 2);
            patches[patch] = Planes(arena, coding, tile.Intersect(new Region(left, top, Restorer.BlockWidth, Restorer.BlockHeight)));
        }
    }

    /// <summary>Whether the full strength would do about as well. A quarter off the best loses a sixteenth of the gain.</summary>
    public static bool IsAboutFull(int bestStrength) => 4 * Math.Abs(Restorer.FullStrength - bestStrength) <= bestStrength;

    /// <summary>Keeps what the patches need of rows of the source, which start at row <paramref name="top"/> of the image.</summary>
    public void Take(Strip rows, int top)
    {
        foreach (Plane[] patch in patches)
        {
            Region area = patch[0].Area;
            for (int y = Math.Max(top, area.Y); y < Math.Min(top + rows.Count, area.Bottom); y++)
            {
                RowReader.Read(rows.View, rows.FirstRow + y - top, row);
                for (int channel = 0; channel < patch.Length; channel++)
                {
                    row[channel].Span(0).Slice(area.X, area.Width).CopyTo(patch[channel].Span(y));
                }
            }
        }
    }

    /// <summary>The least-squares strength, or 0 where the filter gains next to nothing.</summary>
    public int BestStrength(WaveletCoding coding, Workers workers, Func<Arena, DecodePlan, IRowStage> synthesize)
    {
        var sums = new Sums[patches.Length];
        workers.ForEach(patches.Length, (patch, _) => sums[patch] = Measure(coding with { Restoration = Restorer.FullStrength }, synthesize, patches[patch]));
        double agreement = sums.Sum(sum => sum.Agreement), corrections = sums.Sum(sum => sum.Corrections), errors = sums.Sum(sum => sum.Errors);
        bool helps = agreement > 0 && agreement * agreement > 0.001 * corrections * errors;
        return helps ? (int)Math.Min(Restorer.FullStrength * 1.25, (agreement / corrections * Restorer.FullStrength) + 0.5) : 0;
    }

    private static Plane[] Planes(Arena arena, WaveletCoding coding, Region area) => [.. Enumerable.Range(0, coding.Layout.Channels).Select(_ => new Plane(arena, area))];

    private static Sums Measure(WaveletCoding coding, Func<Arena, DecodePlan, IRowStage> synthesize, Plane[] source)
    {
        using var arena = new Arena();
        Region area = source[0].Area;
        var plan = new DecodePlan(coding, area);
        IRowStage decoded = synthesize(arena, plan);
        decoded.MakeRows(plan.Windows[0].Bottom);
        var restorer = new Restorer(arena, coding.Image, coding.Layout, coding.Step, coding.RestorationNetwork);
        Plane[] restored = Planes(arena, coding, area);
        restorer.Restore(decoded.Output, area, Restorer.FullStrength, restored);

        Sums sums = default;
        for (int channel = 0; channel < restorer.Channels; channel++)
        {
            // What clamping takes away anyway, as around white paper, is no gain of the filter's.
            float least = coding.Layout.MinValue - RowReader.Centre(coding.Layout, channel), most = least + coding.Layout.Range;
            for (int y = area.Y; y < area.Bottom; y++)
            {
                float* exact = source[channel].Row(y), before = decoded.Output[channel].At(area.X, y), after = restored[channel].Row(y);
                for (int x = 0; x < area.Width; x++)
                {
                    double plain = Math.Clamp(before[x], least, most), error = exact[x] - plain, correction = Math.Clamp(after[x], least, most) - plain;
                    sums = new(sums.Agreement + (error * correction), sums.Corrections + (correction * correction), sums.Errors + (error * error));
                }
            }
        }

        return sums;
    }

    private readonly record struct Sums(double Agreement, double Corrections, double Errors);
}
