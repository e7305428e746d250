using Sdcb.SimdCodecs.Bmp;

namespace WaveletCodec.Files.Formats.Whole;

internal static class BmpFile
{
    private const int FileHeaderBytes = 14, OldestHeaderBytes = 12, UsualHeaderBytes = 40, ColorHeaderBytes = 108, ProfileHeaderBytes = 124;
    private const int Plain = 0, RunsOf8 = 1, RunsOf4 = 2, BitFields = 3, AlphaBitFields = 6;

    /// <summary>Checks that the parts of a file lie within it and apart, and returns where the last ends.</summary>
    public static long Account(byte[] file, FileWork work)
    {
        long Field(int offset, int size = 4) => offset + size <= file.Length ? ByteOrder.Little(file.AsSpan(offset, size)) : throw Library.EndsEarly();
        long pixelsAt = Field(10), header = Field(FileHeaderBytes);
        bool isOldest = header == OldestHeaderBytes;
        var (width, height, bits) = isOldest ? (Field(18, 2), Field(20, 2), Field(24, 2)) : (Field(18), Math.Abs((long)(int)Field(22)), Field(28, 2));
        var (coding, codedBytes, colors) = header >= UsualHeaderBytes ? (Field(30), Field(34), Field(46)) : (Plain, 0, 0);
        work.Limits.Check(width, height, 1);

        // OS/2's short header has no count of colours, so there the pixels' offset gives it.
        long masks = header == UsualHeaderBytes ? coding switch { BitFields => 12, AlphaBitFields => 16, _ => 0 } : 0;
        long palette = bits is 0 or > 8 ? 0 : isOldest ? 3 : 4 * (colors == 0 ? 1L << (int)bits : colors);
        if (pixelsAt < FileHeaderBytes + header + masks + palette)
        {
            throw new InvalidDataException($"Its pixels are said to start at byte {pixelsAt}, within its {(palette > 0 ? "palette" : "header")}.");
        }

        long end = coding is Plain or BitFields or AlphaBitFields ? pixelsAt + (((width * bits) + 31) / 32 * 4 * height) : codedBytes > 0 ? pixelsAt + codedBytes : file.Length;
        if (coding is RunsOf8 or RunsOf4 && end > file.Length)
        {
            throw Library.EndsEarly();
        }

        if (bits is 1 or 2 or 4 or 8 && pixelsAt <= file.Length)
        {
            long entries = isOldest ? (pixelsAt - FileHeaderBytes - header) / 3 : palette / 4;
            var indices = new BmpIndices((int)width, (int)height, (int)bits, entries);
            if (coding == Plain)
            {
                indices.CheckRows(file.AsSpan((int)pixelsAt));
            }
            else if ((coding, bits) is (RunsOf8, 8) or (RunsOf4, 4))
            {
                indices.CheckRuns(file.AsSpan((int)pixelsAt), work);
            }
        }

        long unused = pixelsAt - FileHeaderBytes - header - masks - (isOldest && bits <= 8 ? 3L << (int)bits : Math.Max(palette, 4 * colors));
        if (unused > 0 && pixelsAt <= file.Length && !FileBytes.IsBlank(file.AsSpan((int)(pixelsAt - unused), (int)unused)) && header < ProfileHeaderBytes)
        {
            work.LeaveOut(Invariant($"{unused:N0} bytes before its pixels"));
        }

        string space = header >= ColorHeaderBytes && file.Length >= FileHeaderBytes + ColorHeaderBytes ? Encoding.Latin1.GetString(file, 70, 4) : "";
        if (space == "KNIL" || (space == "\0\0\0\0" && !FileBytes.IsBlank(file.AsSpan(74, 48))))
        {
            work.LeaveOut(space == "KNIL" ? "its link to a colour profile" : "its primaries and gamma");
        }

        return header >= ProfileHeaderBytes && space is "DEBM" or "KNIL" ? Math.Max(end, FileHeaderBytes + Field(126) + Field(130)) : end;
    }

    public static void Write(OutputPage page, Stream output, FileWork work)
    {
        var (across, down, _) = page.Metadata.TakeWholeResolution(int.MaxValue, ResolutionUnit.Meter) ?? default;
        var options = new BmpEncodeOptions
        {
            Format = page.Image.Layout.HasAlpha ? BmpEncodeFormat.Argb32 : page.Image.Layout.Channels == 1 ? BmpEncodeFormat.Indexed8 : BmpEncodeFormat.Rgb24,
            IccProfile = page.Metadata.TakeProfile(),
            PixelsPerMeterX = (int)across,
            PixelsPerMeterY = (int)down,
        };
        output.Write(Library.Encode(page.Rows, BmpImageEncoder.Registration, options, work, new() { IccProfile = options.IccProfile }));
    }
}
