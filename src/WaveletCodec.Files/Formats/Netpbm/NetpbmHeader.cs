using System.Globalization;

namespace WaveletCodec.Files.Formats.Netpbm;

/// <summary>The header of a PBM, PGM, PPM or PAM file.</summary>
/// <param name="Kind">The digit after the P: 1 to 3 are text, 4 to 6 their binary forms, and 7 is PAM.</param>
/// <param name="Image">The size and layout. A bitmap is grey with a largest value of 1.</param>
internal sealed record NetpbmHeader(int Kind, ImageInfo Image)
{
    private const int LongestLine = 256;

    public bool IsText => Kind <= 3;

    public bool IsBitmap => Kind is 1 or 4;

    /// <summary>What a row takes in the file. Text takes more.</summary>
    public long LeastRowBytes => Kind == 4 ? (Image.Width + 7L) / 8 : (long)Image.Width * (IsText ? Image.Layout.Channels : Image.Layout.BytesPerPixel);

    public static bool HasSignature(ReadOnlySpan<byte> start) =>
        start is [(byte)'P', >= (byte)'1' and <= (byte)'7', var next, ..] && (NetpbmText.IsSpace(next) || next == '#');

    public static NetpbmHeader Read(ByteReader input, FileWork work)
    {
        input.ReadByte();
        int kind = input.ReadByte() - '0';
        var comments = new StringBuilder();
        var image = kind == 7 ? ReadPam(input, comments, work) : ReadNumbers(input, kind, comments, work.Limits);
        return new(kind, comments.Length == 0 ? image : image with { Metadata = image.Metadata.WithText(Extras.NetpbmComment, comments.ToString()) });
    }

    /// <summary>Takes the comments, and for PAM the meaning of the channels.</summary>
    public byte[] ToBytes(PendingMetadata metadata)
    {
        var (width, height, layout) = Image;

        // Stored text comes from a file, so it must not be able to add lines to the header.
        string comments = string.Concat(metadata.Take(Extras.NetpbmComment)
            .SelectMany(text => Encoding.Latin1.GetString(text.Span).TrimEnd('\n').Split('\n', '\r'))
            .Select(line => $"#{line}\n"));
        return Encoding.Latin1.GetBytes($"P{Kind}\n{comments}" + Kind switch
        {
            4 => $"{width} {height}\n",
            7 => $"WIDTH {width}\nHEIGHT {height}\nDEPTH {layout.Channels}\nMAXVAL {layout.MaxValue}\nTUPLTYPE {TupleTypes.Take(metadata, layout)}\nENDHDR\n",
            _ => $"{width} {height}\n{layout.MaxValue}\n",
        });
    }

    private static ImageInfo ReadNumbers(ByteReader input, int kind, StringBuilder comments, Limits limits)
    {
        bool hasWindowsLines = input.Peek(2).SequenceEqual("\r\n"u8);
        int width = input.ReadNumber("width", comments), height = input.ReadNumber("height", comments);
        int maxValue = kind is 1 or 4 ? 1 : input.ReadNumber("maxval", comments);
        var image = Describe(width, height, kind is 3 or 6 ? 3 : 1, maxValue, limits);

        // Exactly one byte of white space comes before the samples. A comment counts as the line end that closes it,
        // and where the first line ends in CR LF, so does the last.
        int separator = input.PeekByte() == '#' ? input.SkipComment(comments) : input.ReadByte();
        if (hasWindowsLines && separator == '\r' && input.PeekByte() == '\n')
        {
            input.ReadByte();
        }

        return NetpbmText.IsSpace(separator) ? image : throw NetpbmText.Unexpected(separator, "header's last white space");
    }

    private static ImageInfo ReadPam(ByteReader input, StringBuilder comments, FileWork work)
    {
        var numbers = new Dictionary<string, int>();
        string tupleType = "";
        while (ReadLine(input, comments).Split((char[]?)null, 2, StringSplitOptions.TrimEntries) is var words and not ["ENDHDR"])
        {
            switch (words)
            {
                case ["TUPLTYPE", ..] when tupleType.Length < LongestLine:
                    tupleType = $"{tupleType} {words.ElementAtOrDefault(1)}".Trim();
                    break;
                case ["WIDTH" or "HEIGHT" or "DEPTH" or "MAXVAL", var text]
                    when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value):
                    numbers[words[0]] = value;
                    break;
                default:
                    throw new InvalidDataException($"The PAM header's line '{string.Join(' ', words)}' is not understood.");
            }
        }

        int Field(string name) => numbers.TryGetValue(name, out int value) ? value : throw new InvalidDataException($"The PAM header has no {name}.");
        return TupleTypes.Apply(tupleType, Describe(Field("WIDTH"), Field("HEIGHT"), Field("DEPTH"), Field("MAXVAL"), work.Limits), work);
    }

    private static string ReadLine(ByteReader input, StringBuilder comments)
    {
        var line = new StringBuilder();
        input.SkipSpace(comments);
        for (int next = input.ReadByte(); next != '\n'; next = input.ReadByte())
        {
            if (next < 0 || line.Length == LongestLine)
            {
                throw NetpbmText.Unexpected(next, "end of a header line");
            }

            line.Append((char)next);
        }

        return line.ToString().TrimEnd();
    }

    private static ImageInfo Describe(int width, int height, int channels, int maxValue, Limits limits)
    {
        if (width == 0 || height == 0 || channels == 0)
        {
            throw new InvalidDataException($"The header gives an empty image: {width}x{height} pixels of {channels} channels.");
        }

        if (maxValue is 0 or > ushort.MaxValue)
        {
            throw new InvalidDataException($"The maxval is {maxValue}, but must be from 1 to 65535.");
        }

        limits.Check(width, height, channels);
        return new(width, height, new(channels, maxValue > byte.MaxValue ? SampleType.Unsigned16 : SampleType.Unsigned8) { MaxValue = maxValue });
    }
}
