using static WaveletCodec.Coders.Graphics.Hashing;

namespace WaveletCodec.Coders.Graphics;

/// <summary>Tells screenshots and drawings from photographs by a few of their rows.</summary>
internal sealed class GraphicsContent(PixelLayout layout)
{
    private const int SeenBits = 13;

    private readonly Palette palette = new(layout, Holes.None);
    private readonly uint[] seen = new uint[1 << SeenBits];

    // Pixels that equal left and above, and those never seen with such neighbours. Of the rest, the bits that prediction would spend on a channel.
    private long flat, novel, repeatedBits;
    private long pixels, clear, soft;

    /// <summary>Whether there is enough text or flat colour for a lossy file to gain by the graphics coder.</summary>
    public bool IsDrawn => HasFewValues || 16 * repeatedBits > novel || flat > 4 * novel;

    /// <summary>Whether nearly all pixels are wholly opaque or wholly transparent, which makes exact alpha cheap.</summary>
    public bool HasHardAlpha => layout.HasAlpha && 16 * soft <= pixels;

    public bool IsCutOut => HasHardAlpha && clear > 0;

    private bool HasFewValues => layout is { BytesPerSample: 1, Range: < 4 };

    /// <summary>
    /// Whether the graphics coder should beat prediction on a tile. It gains much on each sharp edge that it has seen before,
    /// a little on each flat pixel, and loses a little on each pixel that is new.
    /// </summary>
    public static bool Suits(PixelView tile)
    {
        var content = new GraphicsContent(tile.Layout);
        for (int pitch = Pitch(tile.Height), y = pitch / 2; y < tile.Height; y += pitch)
        {
            content.Add(tile, y);
        }

        return content.HasFewValues || (content.flat / 32.0) + content.repeatedBits >= content.novel / 3.0;
    }

    /// <summary>How far apart the rows to look at may be. It is odd, so that it seldom keeps step with lines of text.</summary>
    public static int Pitch(int height) => Math.Clamp(height / 24, 1, 37) | 1;

    /// <summary>Looks at a row, and at the one above it.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Add(PixelView rows, int y)
    {
        var tile = new TilePixels(rows, palette);
        for (int x = 0; x < tile.Width; x++)
        {
            int here = tile.At(x, y), west = tile.At(x - 1, y), north = tile.At(x, y - 1);
            if (layout.HasAlpha && tile.Sample(here, palette.Channels - 1) is int alpha && alpha != palette.Highest)
            {
                (clear, soft) = alpha == palette.Lowest ? (clear + 1, soft) : (clear, soft + 1);
            }

            if (tile.Key(here) == tile.Key(west) && tile.Key(here) == tile.Key(north))
            {
                flat++;
                continue;
            }

            uint pattern = tile.Pattern(x, y);
            ref uint slot = ref seen[pattern >> (32 - SeenBits)];
            if (slot != pattern)
            {
                (slot, novel) = (pattern, novel + 1);
                continue;
            }

            int lead = palette.Lead, error = tile.Sample(here, lead) - tile.Sample(west, lead) - tile.Sample(north, lead) + tile.Sample(tile.At(x - 1, y - 1), lead);
            repeatedBits += Length(Size(error) >> 2);
        }

        pixels += tile.Width;
    }
}
