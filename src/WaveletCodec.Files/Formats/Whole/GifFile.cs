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

        int at = ScreenBytes + PaletteBytes(file[10]), frames = 0, transparent = -1;
        while (at + 2 < file.Length && file[at] is (byte)'!' or (byte)',')
        {
            if (file[at] == '!')
            {
                Name(file[at + 1], file[(at + 3)..], work);
                transparent = file[(at + 1)..] is [FrameControl, _, var flags, _, _, var index, ..] && flags % 2 == 1 ? index : transparent;
                at = SkipBlocks(file, at + 2);
            }
            else
            {
                // One byte, the code size, lies between the frame's palette and its data.
                int start = at;
                at = at + DescriptorBytes > file.Length ? int.MaxValue - 2 : SkipBlocks(file, at + DescriptorBytes + PaletteBytes(file[at + 9]) + 1);
                if (at <= file.Length && frames++ == 0)
                {
                    CheckFrame(file[..ScreenBytes], file[start..at], transparent, work);
                }
            }
        }

        if (at > file.Length && frames > 0)
        {
            work.Warn("The file is cut after its first frame.");
        }

        return frames == 0 ? throw Library.EndsEarly() : at < file.Length && file[at] == ';' ? at + 1 : at;
    }

    private static void CheckFrame(ReadOnlySpan<byte> screen, ReadOnlySpan<byte> frame, int transparent, FileWork work)
    {
        var (width, height) = (Side(frame, 5), Side(frame, 7));
        work.Limits.Check(width, height, 1);
        if (Side(frame, 1) + width > Side(screen, 6) || Side(frame, 3) + height > Side(screen, 8))
        {
            work.LeaveOut("the part of its frame that lies outside the picture");
        }

        int colors = PaletteBytes(frame[9] >= 0x80 ? frame[9] : screen[10]) / 3;
        var data = frame[(DescriptorBytes + PaletteBytes(frame[9]))..];
        using var joined = new MemoryStream();
        for (int at = 1; data[at] != 0; at += 1 + data[at])
        {
            joined.Write(data.Slice(at + 1, data[at]));
        }

        joined.Position = 0;
        using var indices = new LzwStream(joined, data[0] is >= 1 and <= 8 ? data[0] : throw new InvalidDataException("Its codes have an impossible size."));
        byte[] row = new byte[width];
        for (int y = 0; y < height; y++)
        {
            if (indices.ReadAtLeast(row, width, throwOnEndOfStream: false) < width)
            {
                throw Library.EndsEarly();
            }

            if (Array.FindIndex(row, index => index >= colors && index != transparent) is >= 0 and var at)
            {
                throw Library.PastThePalette(row[at]);
            }
        }
    }

    private static int Side(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes[at..]);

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
