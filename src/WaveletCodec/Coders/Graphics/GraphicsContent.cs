using System.Buffers.Binary;
using static WaveletCodec.Coders.Graphics.Hashing;

namespace WaveletCodec.Coders.Graphics;

/// <summary>Tells screenshots and drawings from photographs by a few rows.</summary>
internal static class GraphicsContent
{
    private const int SeenBits = 13;

    /// <summary>
    /// Whether the graphics coder should beat prediction on this tile. It gains much on each sharp edge that it has seen before,
    /// a little on each flat pixel, and loses a little on each pixel that is new.
    /// </summary>
    public static bool Suits(PixelView tile)
    {
        var (flat, novel, repeatedBits) = Survey(tile);
        return (tile.Layout.BytesPerSample == 1 && tile.Layout.MaxValue < 4) || (flat / 32.0) + repeatedBits >= novel / 3.0;
    }

    /// <summary>
    /// In some rows, counts the pixels that equal all four nearest ones, and those that have not been seen with such neighbours before.
    /// Of the rest it sums the bits that prediction would spend on a channel.
    /// </summary>
    public static (long Flat, long Novel, long RepeatedBits) Survey(PixelView tile)
    {
        Span<uint> seen = stackalloc uint[1 << SeenBits];
        seen.Clear();
        var palette = new Palette(tile.Layout, Holes.None);
        int size = tile.Layout.BytesPerPixel, pitch = Math.Clamp(tile.Height / 24, 1, 37) | 1;
        long flat = 0, novel = 0, repeatedBits = 0;
        for (int y = Math.Min((pitch / 2) + 1, tile.Height - 1); y < tile.Height; y += pitch)
        {
            ReadOnlySpan<byte> row = tile.Pixels.Span[(y * tile.Stride)..], above = tile.Pixels.Span[(Math.Max(y - 1, 0) * tile.Stride)..];
            uint west = Key(row, size), northWest = Key(above, size), north = northWest;
            for (int x = 0; x < tile.Width; x++)
            {
                uint here = Key(row[(x * size)..], size), northEast = Key(above[(Math.Min(x + 1, tile.Width - 1) * size)..], size);
                uint hash = Join(Join(here, west, north), northWest, northEast) * Golden;
                ref uint slot = ref seen[(int)(hash >> (32 - SeenBits))];
                if (here == west && here == north && here == northWest && here == northEast)
                {
                    flat++;
                }
                else if (slot == hash)
                {
                    int at = (x * palette.Channels) + palette.Lead, before = x > 0 ? at - palette.Channels : at;
                    int error = palette.Sample(row, at) - palette.Sample(row, before) - palette.Sample(above, at) + palette.Sample(above, before);
                    repeatedBits += Length(Size(error) >> 2);
                }
                else
                {
                    (slot, novel) = (hash, novel + 1);
                }

                (west, northWest, north) = (here, north, northEast);
            }
        }

        return (flat, novel, repeatedBits);
    }

    [MethodImpl(Kernel.Inline)]
    private static uint Key(ReadOnlySpan<byte> pixel, int size)
    {
        if (size <= sizeof(uint) && pixel.Length >= sizeof(uint))
        {
            return BinaryPrimitives.ReadUInt32LittleEndian(pixel) & (uint.MaxValue >> (32 - (8 * size)));
        }

        uint key = 0;
        for (int index = size - 1; index >= 0; index--)
        {
            key = (size <= sizeof(uint) ? key << 8 : key * Golden) + pixel[index];
        }

        return key;
    }
}
