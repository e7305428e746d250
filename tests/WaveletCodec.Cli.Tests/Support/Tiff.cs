namespace WaveletCodec.Cli.Tests.Support;

/// <summary>Writes TIFF files of kinds that no encoder at hand makes.</summary>
internal static class Tiff
{
    public const int Gray = 1, Rgb = 2, Cmyk = 5;
    public const int Orientation = 274, ExtraSamples = 338, SampleFormat = 339;

    /// <summary>Uncompressed pages that share one strip. Each further tag has one 16-bit value.</summary>
    public static byte[] Make(
        int width, int height, int photometric, int channels, int bits, byte[] strip, int pages = 1, params (int Tag, int Value)[] further)
    {
        (int Tag, int Value)[] tags =
            [(256, width), (257, height), (258, bits), (259, 1), (262, photometric), (273, 8), (277, channels), (278, height), (279, strip.Length), .. further];
        using var file = new MemoryStream();
        using var writer = new BinaryWriter(file);
        writer.Write("II*\0"u8);
        writer.Write(8 + strip.Length);
        writer.Write(strip);
        for (int page = 1; page <= pages; page++)
        {
            writer.Write((ushort)tags.Length);
            foreach (var (tag, value) in tags.Order())
            {
                writer.Write((ushort)tag);
                writer.Write((ushort)(value > ushort.MaxValue ? 4 : 3));
                writer.Write(1);
                writer.Write(value);
            }

            writer.Write(page == pages ? 0 : (int)file.Position + 4);
        }

        return file.ToArray();
    }
}
