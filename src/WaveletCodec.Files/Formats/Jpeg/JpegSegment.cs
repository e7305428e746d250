namespace WaveletCodec.Files.Formats.Jpeg;

/// <summary>A marker and its content (ITU-T T.81, section B.1.1).</summary>
/// <param name="Marker">The byte after 0xFF.</param>
/// <param name="Content">What its length covers.</param>
/// <param name="Following">What lies between it and the next marker: the coded data after a scan's header, and else stray bytes.</param>
internal readonly record struct JpegSegment(byte Marker, ReadOnlyMemory<byte> Content, ReadOnlyMemory<byte> Following)
{
    public const byte Baseline = 0xC0, Extended = 0xC1, Progressive = 0xC2, HuffmanTables = 0xC4, FirstRestart = 0xD0;
    public const byte StartOfImage = 0xD8, EndOfImage = 0xD9, StartOfScan = 0xDA, QuantizationTables = 0xDB, RestartInterval = 0xDD;
    public const byte App0 = 0xE0, App1 = 0xE1, App2 = 0xE2, App11 = 0xEB, App13 = 0xED, App14 = 0xEE, App15 = 0xEF, Comment = 0xFE;
    public const int MostContentBytes = ushort.MaxValue - 2;

    /// <summary>Every segment from the start marker on. <paramref name="end"/> is the offset after the end marker, if there is one.</summary>
    public static List<JpegSegment> Split(ReadOnlyMemory<byte> file, out int? end)
    {
        List<JpegSegment> segments = [];
        var bytes = file.Span;
        for (int at = NextMarker(bytes, 0); at < bytes.Length;)
        {
            byte marker = bytes[at + 1];
            if (marker == EndOfImage)
            {
                end = at + 2;
                return segments;
            }

            int start = marker == StartOfImage ? at + 2 : at + 4;
            int stop = marker == StartOfImage ? start : start <= bytes.Length ? at + 2 + BinaryPrimitives.ReadUInt16BigEndian(bytes[(at + 2)..]) : 0;
            if (stop < start || stop > bytes.Length)
            {
                break;
            }

            at = NextMarker(bytes, stop);
            segments.Add(new(marker, file[start..stop], file[stop..at]));
        }

        end = null;
        return segments;
    }

    public static void Write(Stream output, byte marker, ReadOnlySpan<byte> content) => output.Write([0xFF, marker, .. ByteOrder.Big(content.Length + 2, 2), .. content]);

    public bool Is(byte marker, ReadOnlySpan<byte> name) => Marker == marker && Content.Span.StartsWith(name);

    // Stuffed zeros, fill bytes and restart markers belong to the coded data.
    private static int NextMarker(ReadOnlySpan<byte> bytes, int at)
    {
        while (bytes[at..].IndexOf((byte)0xFF) is >= 0 and var step && (at += step + 1) < bytes.Length)
        {
            if (bytes[at] is >= Baseline and < 0xFF and not (>= FirstRestart and < StartOfImage))
            {
                return at - 1;
            }
        }

        return bytes.Length;
    }
}
