using static WaveletCodec.Coders.Graphics.Hashing;

namespace WaveletCodec.Coders.Graphics;

/// <summary>
/// Tells screenshots and drawings from photographs by a few of their rows. The signs of a drawing are weighed against its novel pixels:
/// those that were never seen with the same neighbours, as nearly all of a photograph's are.
/// </summary>
internal sealed class GraphicsContent(PixelLayout layout)
{
    private const int PatternBits = 13, MostPaletteColors = 256, WidestStroke = 24;

    private readonly Palette palette = new(layout, Holes.None);
    private readonly uint[] patterns = new uint[1 << PatternBits];
    private readonly HashSet<uint> colors = [];
    private uint[] row = [], above = [];

    // Of the pixels that are not novel, the bits that prediction would spend on a channel.
    private long pixels, novel, repeatedBits;

    // An edge is a jump from flat colour, and a stroke is an edge after which that colour soon comes back.
    private long edges, strokes;
    private long hueJumps, clear, soft;

    /// <summary>Whether there is enough text or flat colour for a lossy file to gain by the graphics coder.</summary>
    public bool IsDrawn => Outweighs(512 * strokes);

    /// <summary>A more lenient test, for the top of a picture, where a desktop has little but its menu.</summary>
    public bool MayBeDrawn => Outweighs(2048 * strokes);

    /// <summary>Whether nearly all pixels are wholly opaque or wholly transparent, which makes exact alpha cheap.</summary>
    public bool HasHardAlpha => layout.HasAlpha && 16 * soft <= pixels;

    public bool IsCutOut => HasHardAlpha && clear > 0;

    // A smooth or a grey photograph may have as few colours, but it does not jump between them.
    private bool HasPalette => layout is { BytesPerSample: 1, Range: < 4 } || (colors.Count <= MostPaletteColors && 4 * hueJumps > novel);

    /// <summary>
    /// Whether the graphics coder should beat prediction on a tile, or null if only a trial can tell. It takes a third of the bytes for text,
    /// and a tenth more for a photograph. A scan or an object on a blank ground has flat colour and edges too, but no strokes.
    /// </summary>
    public static bool? Suits(PixelView tile)
    {
        var content = new GraphicsContent(tile.Layout);
        for (int pitch = Pitch(tile.Height), y = pitch / 2; y < tile.Height; y += pitch)
        {
            content.Add(tile, y);
        }

        // The halves of a wide sample say nothing about its edges.
        bool isSure = content.novel == 0 || (!tile.Layout.IsWide && (content.HasPalette || (32 * content.strokes) + content.repeatedBits >= content.novel));
        return isSure ? true : content.Outweighs(64 * content.edges) ? null : false;
    }

    /// <summary>How far apart the rows to look at may be. It is odd, so that it seldom keeps step with lines of text.</summary>
    public static int Pitch(int height) => Math.Clamp(height / 24, 1, 37) | 1;

    /// <summary>Looks at a row, and at the one above it.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Add(PixelView rows, int y)
    {
        var tile = new TilePixels(rows, palette);
        if (row.Length < tile.Width + WidestStroke + 4)
        {
            (row, above) = (new uint[tile.Width + WidestStroke + 4], new uint[tile.Width + WidestStroke + 4]);
        }

        // Pixel x has its key at x + 3.
        tile.ReadKeys(y, row.AsSpan(3));
        tile.ReadKeys(y - 1, above.AsSpan(3));
        for (int x = 0; x < tile.Width; x++)
        {
            uint here = row[x + 3], west = row[x + 2], north = above[x + 3];
            if (here == west & here == north)
            {
                continue;
            }

            uint pattern = TilePixels.Pattern(here, west, north, above[x + 2], above[x + 4]);
            ref uint slot = ref patterns[pattern >> (32 - PatternBits)];
            if (slot == pattern)
            {
                repeatedBits += Length(Size(GradientError(tile, x, y)) >> 2);
            }
            else
            {
                (slot, novel) = (pattern, novel + 1);
                if (colors.Count <= MostPaletteColors)
                {
                    CountColor(tile, x, y);
                }
            }

            if (west == row[x + 1] & west == row[x] && x >= 3 && 16 * tile.Distance(tile.At(x, y), tile.At(x - 1, y)) > palette.Highest - palette.Lowest)
            {
                edges++;
                strokes += Is(row.AsSpan(x + 4, Math.Min(WidestStroke, tile.Width - x - 1)).IndexOf([west, west, west]) >= 0);
            }
        }

        CountAlpha(tile, y);
        pixels += tile.Width;
    }

    private bool Outweighs(long sharpness) => HasPalette || sharpness + (2 * repeatedBits) + ((pixels - novel) * 3 / 10) >= novel;

    private int GradientError(in TilePixels tile, int x, int y) =>
        tile.Sample(tile.At(x, y), palette.Lead) - tile.Sample(tile.At(x - 1, y), palette.Lead)
        - tile.Sample(tile.At(x, y - 1), palette.Lead) + tile.Sample(tile.At(x - 1, y - 1), palette.Lead);

    private void CountColor(in TilePixels tile, int x, int y)
    {
        if (layout.ColorChannels >= 3)
        {
            int here = tile.At(x, y), west = tile.At(x - 1, y), green = tile.Sample(here, 1) - tile.Sample(west, 1);
            colors.Add(tile.Key(here));
            hueJumps += Is(Size(tile.Sample(here, 0) - tile.Sample(west, 0) - green) + Size(tile.Sample(here, 2) - tile.Sample(west, 2) - green) > 4);
        }
    }

    private void CountAlpha(in TilePixels tile, int y)
    {
        for (int x = 0; layout.HasAlpha && x < tile.Width; x++)
        {
            int alpha = tile.Sample(tile.At(x, y), palette.Channels - 1);
            (clear, soft) = (clear + Is(alpha == palette.Lowest), soft + Is(alpha != palette.Lowest & alpha != palette.Highest));
        }
    }
}
