namespace WaveletCodec.Cli.Files.Formats;

internal static class GifFile
{
    private const int ScreenBytes = 13, DescriptorBytes = 10;

    /// <summary>Whether the file ends within its first frame, which the library would pad without a word.</summary>
    public static bool IsCut(ReadOnlySpan<byte> file)
    {
        int at = ScreenBytes + PaletteBytes(file[10]);
        while (at < file.Length && file[at] == '!')
        {
            at = SkipBlocks(file, at + 2);
        }

        // One byte, the code size, lies between the frame's palette and its data.
        return at + DescriptorBytes > file.Length || (file[at] == ',' && SkipBlocks(file, at + DescriptorBytes + PaletteBytes(file[at + 9]) + 1) > file.Length);
    }

    private static int PaletteBytes(byte flags) => flags >= 0x80 ? 6 << (flags & 7) : 0;

    private static int SkipBlocks(ReadOnlySpan<byte> file, int at)
    {
        while (at < file.Length && file[at] != 0)
        {
            at += 1 + file[at];
        }

        return at + 1;
    }
}
