using System.Buffers.Binary;
using static WaveletCodec.Coders.Graphics.Hashing;

namespace WaveletCodec.Coders.Graphics;

/// <summary>A tile's pixels as an encoder's judgements read them. A pixel is given by its offset in bytes.</summary>
internal readonly ref struct TilePixels(PixelView tile, Palette palette)
{
    private readonly ReadOnlySpan<byte> bytes = tile.Pixels.Span;

    public int Width { get; } = tile.Width;

    public int Height { get; } = tile.Height;

    public int PixelBytes { get; } = tile.Layout.BytesPerPixel;

    public int Stride { get; } = tile.Stride;

    /// <summary>A hash of the keys of a pixel and its four nearest earlier ones.</summary>
    [MethodImpl(Kernel.Inline)]
    public static uint Pattern(uint here, uint west, uint north, uint northWest, uint northEast) => Join(Join(here, west, north), northWest, northEast) * Golden;

    /// <summary>The pixel at a place, or the nearest one inside the tile.</summary>
    [MethodImpl(Kernel.Inline)]
    public int At(int x, int y) => (Math.Min(Math.Max(y, 0), Height - 1) * Stride) + (Math.Min(Math.Max(x, 0), Width - 1) * PixelBytes);

    [MethodImpl(Kernel.Inline)]
    public int Sample(int pixel, int channel) => palette.Sample(bytes[pixel..], channel);

    /// <summary>A number that is the same for equal pixels, and very seldom for others.</summary>
    [MethodImpl(Kernel.Inline)]
    public uint Key(int pixel) => PixelBytes <= sizeof(uint) && pixel <= bytes.Length - sizeof(uint)
        ? BinaryPrimitives.ReadUInt32LittleEndian(bytes[pixel..]) & (uint.MaxValue >> (32 - (8 * PixelBytes)))
        : KeyByBytes(pixel);

    [MethodImpl(Kernel.Inline)]
    public uint Pattern(int x, int y)
    {
        int here = At(x, y), left = x > 0 ? PixelBytes : 0, right = x < Width - 1 ? PixelBytes : 0, above = here - (y > 0 ? Stride : 0);
        return Pattern(Key(here), Key(here - left), Key(above), Key(above - left), Key(above + right));
    }

    /// <summary>Gives the key of each pixel of a row.</summary>
    [MethodImpl(Kernel.Hot)]
    public void ReadKeys(int y, Span<uint> keys)
    {
        for (int x = 0, pixel = At(0, y); x < Width; x++, pixel += PixelBytes)
        {
            keys[x] = Key(pixel);
        }
    }

    /// <summary>The largest difference between two pixels in any channel.</summary>
    [MethodImpl(Kernel.Inline)]
    public int Distance(int first, int second)
    {
        int most = 0;
        for (int channel = 0; channel < palette.Channels; channel++)
        {
            int gap = Size(Sample(first, channel) - Sample(second, channel)) - most;
            most += gap & ~(gap >> 31);
        }

        return most;
    }

    /// <summary>Whether an area has one colour throughout.</summary>
    public bool IsFlat(Region area)
    {
        var first = bytes.Slice(At(area.X, area.Y), area.Width * PixelBytes);
        bool isFlat = first[PixelBytes..].SequenceEqual(first[..^PixelBytes]);
        for (int y = 1; y < area.Height && isFlat; y++)
        {
            isFlat = bytes.Slice(At(area.X, area.Y + y), first.Length).SequenceEqual(first);
        }

        return isFlat;
    }

    private uint KeyByBytes(int pixel)
    {
        uint key = 0;
        for (int index = PixelBytes - 1; index >= 0; index--)
        {
            key = (PixelBytes <= sizeof(uint) ? key << 8 : key * Golden) + bytes[pixel + index];
        }

        return key;
    }
}
