using WaveletCodec.Coders.Graphics;
using static WaveletCodec.Segmentation.BlockGains;

namespace WaveletCodec.Segmentation;

/// <summary>The pixels of a tile that the graphics coder leaves to the wavelet. It is kept as runs, so that a whole picture's masks take little memory.</summary>
internal sealed unsafe class HoleMask
{
    // The start and the end of each run of holes, counted along the rows.
    private readonly List<(int Start, int End)> runs = [];

    /// <param name="tile">The pixels.</param>
    /// <param name="step">The wavelet's step, which is also the graphics coder's slack.</param>
    /// <param name="keepsAlpha">Whether the graphics coder has all the alpha.</param>
    public HoleMask(PixelView tile, float step, bool keepsAlpha)
    {
        using var arena = new Arena();
        var palette = new Palette(tile.Layout, Holes.None);
        var blocks = new BlockGains(arena, tile, palette, step);
        var choices = new BlockChoices(blocks);
        Region[] areas = [.. Enumerable.Range(0, blocks.Gains.Length).Select(blocks.Area).Where(area => choices[area.X / Side, area.Y / Side])];
        if (areas.Length == 0)
        {
            return;
        }

        var pixels = new TilePixels(tile, palette);
        var mask = new Span<byte>(arena.Allocate<byte>(tile.Width * tile.Height), tile.Width * tile.Height);
        foreach (Region area in areas)
        {
            Set(mask, pixels, area, 1);
        }

        // Pictures seldom end where a block does. Their slivers in the next block are taken in, and then margins are given back.
        (Region Area, (int X, int Y) Side)[] borders =
            [.. areas.SelectMany(area => BlockChoices.Sides.Where(side => !choices[(area.X / Side) + side.X, (area.Y / Side) + side.Y]).Select(side => (area, side)))];
        foreach (var (area, side) in borders)
        {
            for (int depth = -1; depth > -Side && IsPictorial(pixels, blocks, Line(area, side, depth)); depth--)
            {
                Set(mask, pixels, Line(area, side, depth), 1);
            }
        }

        foreach (var (area, side) in borders)
        {
            GiveBackMargin(mask, pixels, choices, area, side);
        }

        if (keepsAlpha)
        {
            GiveBackClear(mask, pixels, palette);
        }

        for (int end = 0; mask[end..].IndexOf((byte)1) is >= 0 and int gap;)
        {
            int start = end + gap, length = mask[start..].IndexOf((byte)0);
            runs.Add((start, end = length < 0 ? mask.Length : start + length));
        }
    }

    public bool IsEmpty => runs.Count == 0;

    /// <summary>One byte for each pixel, which is 1 at a hole; or nothing if there are none.</summary>
    public ReadOnlySpan<byte> Expand(Arena arena, PixelView tile)
    {
        var mask = IsEmpty ? default : new Span<byte>(arena.Allocate<byte>(tile.Width * tile.Height), tile.Width * tile.Height);
        foreach (var (start, end) in runs)
        {
            mask[start..end].Fill(1);
        }

        return mask;
    }

    // A row or column of a block, so far in from one of its sides.
    private static Region Line(Region block, (int X, int Y) side, int depth) => side.X == 0
        ? block with { Y = side.Y < 0 ? block.Y + depth : block.Bottom - 1 - depth, Height = 1 }
        : block with { X = side.X < 0 ? block.X + depth : block.Right - 1 - depth, Width = 1 };

    private static Region Inside(in TilePixels pixels, Region area) => area.Intersect(new(0, 0, pixels.Width, pixels.Height));

    private static void Set(Span<byte> mask, in TilePixels pixels, Region area, byte value)
    {
        area = Inside(pixels, area);
        for (int y = area.Y; y < area.Bottom && !area.IsEmpty; y++)
        {
            mask.Slice((y * pixels.Width) + area.X, area.Width).Fill(value);
        }
    }

    private static bool IsPictorial(in TilePixels pixels, BlockGains blocks, Region line)
    {
        int novel = 0;
        for (int place = 1, right = line.Width / Side, down = line.Height / Side; place < Side; place++)
        {
            var (x, y) = (line.X + (place * right), line.Y + (place * down));
            novel += pixels.Key(pixels.At(x, y)) != pixels.Key(pixels.At(x - right, y - down)) && blocks.IsRare(pixels, x, y) ? 1 : 0;
        }

        return novel >= Side / 2;
    }

    // Whether a line has one colour, which goes on through the next block at either end.
    private static bool IsRuled(in TilePixels pixels, Region line)
    {
        var (right, down) = (line.Width / Side * Side, line.Height / Side * Side);
        Region after = line with { Width = line.Width + right, Height = line.Height + down }, before = after with { X = line.X - right, Y = line.Y - down };
        return (Inside(pixels, after) == after && pixels.IsFlat(after)) || (Inside(pixels, before) == before && pixels.IsFlat(before));
    }

    // At a corner the margin goes on beside the sliver that the next block has taken in.
    private static void GiveBackMargin(Span<byte> mask, in TilePixels pixels, BlockChoices choices, Region block, (int X, int Y) side)
    {
        int deepest = Side - 1;
        while (deepest >= 0 && !IsRuled(pixels, Line(block, side, deepest)))
        {
            deepest--;
        }

        for (int along = -1; along <= 1 && deepest >= 0; along++)
        {
            Region next = block with { X = block.X + (along * side.Y * Side), Y = block.Y + (along * side.X * Side) };
            for (int depth = deepest; depth > -Side && (along == 0 || !choices[next.X / Side, next.Y / Side]); depth--)
            {
                Set(mask, pixels, Line(next, side, depth), 0);
            }
        }
    }

    // A cut-out's outline is coded anyway, as its alpha. So the flat colour outside it can follow that line for nothing.
    private static void GiveBackClear(Span<byte> mask, in TilePixels pixels, Palette palette)
    {
        for (int y = 0; y < pixels.Height; y++)
        {
            Checkpoint.Pass();
            var row = mask.Slice(y * pixels.Width, pixels.Width);
            Sweep(row, pixels, y, 1, 1);
            Sweep(row, pixels, y, row.Length - 2, -1);
        }

        void Sweep(Span<byte> row, in TilePixels pixels, int y, int first, int direction)
        {
            for (int x = first; (uint)x < row.Length; x += direction)
            {
                if (row[x] > row[x - direction] && pixels.At(x, y) is int here
                    && pixels.Sample(here, palette.Channels - 1) == palette.Lowest && pixels.Key(here) == pixels.Key(pixels.At(x - direction, y)))
                {
                    row[x] = 0;
                }
            }
        }
    }
}
