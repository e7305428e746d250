namespace WaveletCodec.Files.Formats.Whole;

internal static class GifFile
{
    private const int ScreenBytes = 13, DescriptorBytes = 10, FrameControl = 0xF9, Comment = 0xFE, Application = 0xFF, SquarePixels = 49;

    /// <summary>Names the extensions that are not carried, refuses a cut first frame, and returns where the file's blocks end.</summary>
    public static long Account(ReadOnlySpan<byte> file, FileWork work)
    {
        if (file[12] is not (0 or SquarePixels))
        {
            work.LeaveOut("the shape of its pixels");
        }

        int at = ScreenBytes + PaletteBytes(file[10]), frames = 0;
        while (at + 2 < file.Length && file[at] is (byte)'!' or (byte)',')
        {
            if (file[at] == '!')
            {
                Name(file[at + 1], file[(at + 3)..], work);
                at = SkipBlocks(file, at + 2);
            }
            else
            {
                // One byte, the code size, lies between the frame's palette and its data.
                at = at + DescriptorBytes > file.Length ? int.MaxValue - 2 : SkipBlocks(file, at + DescriptorBytes + PaletteBytes(file[at + 9]) + 1);
                frames += at <= file.Length ? 1 : 0;
            }
        }

        if (at > file.Length && frames > 0)
        {
            work.Warn("The file is cut after its first frame.");
        }

        return frames == 0 ? throw Library.EndsEarly() : at < file.Length && file[at] == ';' ? at + 1 : at;
    }

    private static void Name(byte label, ReadOnlySpan<byte> content, FileWork work)
    {
        string application = Encoding.Latin1.GetString(content[..Math.Min(8, content.Length)]);
        if (label != FrameControl && (label, application) is not (Application, "NETSCAPE" or "ANIMEXTS"))
        {
            work.LeaveOut(label switch { Comment => "its comment", Application => $"the GIF extension {application}", _ => $"the GIF extension {label:X2}" });
        }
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
