namespace WaveletCodec.Files.Formats.Png;

/// <summary>The IHDR chunk (PNG, section 11.2.1).</summary>
internal sealed record PngHeader(int Width, int Height, int Bits, int ColorType, bool IsInterlaced = false)
{
    public const int Grey = 0, Rgb = 2, Palette = 3, GreyAlpha = 4, Rgba = 6;

    public int Channels => ColorType switch { Rgb => 3, GreyAlpha => 2, Rgba => 4, _ => 1 };

    /// <summary>How far back the filters look for the pixel to the left.</summary>
    public int FilterStep => Math.Max(1, Channels * Bits / 8);

    public PixelLayout Layout => Layouts.Holding(Channels, NumberKind.Unsigned, Bits) with { HasAlpha = ColorType >= GreyAlpha };

    public static PngHeader Parse(ReadOnlySpan<byte> chunk, Limits limits)
    {
        if (chunk is not [_, _, _, _, _, _, _, _, var bits, var colorType, 0, 0, <= 1 and var interlace]
            || (colorType, bits) is not ((Grey or Palette, 1 or 2 or 4 or 8) or (Grey or Rgb or GreyAlpha or Rgba, 8 or 16))
            || ByteOrder.Big(chunk[..4]) is not (> 0 and <= int.MaxValue and var width) || ByteOrder.Big(chunk[4..8]) is not (> 0 and <= int.MaxValue and var height))
        {
            throw new InvalidDataException("The PNG file is damaged: its header makes no sense.");
        }

        var header = new PngHeader((int)width, (int)height, bits, colorType, interlace == 1);
        limits.Check(width, height, header.Channels);
        return header;
    }

    public int StoredBytes(int pixels) => Samples.PackedBytes((long)pixels * Channels, Bits);

    public byte[] ToBytes() => [.. ByteOrder.Big(Width, 4), .. ByteOrder.Big(Height, 4), (byte)Bits, (byte)ColorType, 0, 0, 0];
}
