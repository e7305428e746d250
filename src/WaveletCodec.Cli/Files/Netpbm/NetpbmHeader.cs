using System.Globalization;
using System.Text;

namespace WaveletCodec.Cli.Files.Netpbm;

/// <summary>The header of a PBM, PGM, PPM or PAM file.</summary>
/// <param name="Kind">The digit after the P: 1 to 3 are text, 4 to 6 their binary forms, and 7 is PAM.</param>
/// <param name="Image">The size and layout. A bitmap is grey with a largest value of 1.</param>
internal sealed record NetpbmHeader(int Kind, ImageInfo Image)
{
    /// <summary>Where a tuple type that is neither grey nor RGB, such as CMYK, travels in the metadata.</summary>
    public const string TupleTypeKey = "pam:TUPLTYPE";

    private const int LongestLine = 256;

    public bool IsText => Kind <= 3;

    public bool IsBitmap => Kind is 1 or 4;

    /// <summary>What a row takes in the file. Text takes more.</summary>
    public long LeastRowBytes => Kind == 4 ? (Image.Width + 7L) / 8 : (long)Image.Width * (IsText ? Image.Layout.Channels : Image.Layout.BytesPerPixel);

    public static bool HasSignature(ReadOnlySpan<byte> start) =>
        start is [(byte)'P', >= (byte)'1' and <= (byte)'7', var next, ..] && (NetpbmText.IsSpace(next) || next == '#');

    public static NetpbmHeader Read(ByteReader input, Limits limits)
    {
        input.ReadByte();
        int kind = input.ReadByte() - '0';
        if (kind == 7)
        {
            return new(kind, ReadPam(input, limits));
        }

        bool hasWindowsLines = input.Peek(2).SequenceEqual("\r\n"u8);
        int width = input.ReadNumber("width"), height = input.ReadNumber("height");
        int maxValue = kind is 1 or 4 ? 1 : input.ReadNumber("maxval");
        var image = Describe(width, height, kind is 3 or 6 ? 3 : 1, maxValue, limits);

        // Exactly one byte of white space comes before the samples. A comment counts as the line end that closes it,
        // and where the first line ends in CR LF, so does the last.
        int separator = input.PeekByte() == '#' ? input.SkipComment() : input.ReadByte();
        if (hasWindowsLines && separator == '\r' && input.PeekByte() == '\n')
        {
            input.ReadByte();
        }

        return NetpbmText.IsSpace(separator) ? new(kind, image) : throw NetpbmText.Unexpected(separator, "header's last white space");
    }

    public byte[] ToBytes()
    {
        var (width, height, layout) = Image;
        return Encoding.Latin1.GetBytes(Kind switch
        {
            4 => $"P4\n{width} {height}\n",
            7 => $"P7\nWIDTH {width}\nHEIGHT {height}\nDEPTH {layout.Channels}\nMAXVAL {layout.MaxValue}\nTUPLTYPE {TupleType()}\nENDHDR\n",
            _ => $"P{Kind}\n{width} {height}\n{layout.MaxValue}\n",
        });
    }

    private static ImageInfo ReadPam(ByteReader input, Limits limits)
    {
        var numbers = new Dictionary<string, int>();
        string? tupleType = null;
        while (ReadLine(input).Split((char[]?)null, 2, StringSplitOptions.TrimEntries) is var words and not ["ENDHDR"])
        {
            switch (words)
            {
                case ["TUPLTYPE", ..]:
                    tupleType ??= words.ElementAtOrDefault(1);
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
        return WithTupleType(Describe(Field("WIDTH"), Field("HEIGHT"), Field("DEPTH"), Field("MAXVAL"), limits), tupleType);
    }

    private static ImageInfo WithTupleType(ImageInfo image, string? tupleType)
    {
        if (tupleType is null)
        {
            return image;
        }

        image = image with { Layout = image.Layout with { HasAlpha = image.Layout.Channels > 1 && tupleType.EndsWith("_ALPHA", StringComparison.Ordinal) } };
        return tupleType == UsualTupleType(image.Layout) || tupleType.StartsWith("BLACKANDWHITE", StringComparison.Ordinal)
            ? image
            : image with { Metadata = new() { Extras = image.Metadata.Extras.Add(TupleTypeKey, Encoding.Latin1.GetBytes(tupleType)) } };
    }

    private static string UsualTupleType(PixelLayout layout) =>
        (layout.ColorCount switch { 1 => "GRAYSCALE", 3 => "RGB", _ => "MULTICHANNEL" }) + (layout.HasAlpha ? "_ALPHA" : "");

    private static string ReadLine(ByteReader input)
    {
        var line = new StringBuilder();
        input.SkipSpace();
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

    // The stored type comes from a file, so it must not be able to add lines to the header.
    private string TupleType() =>
        Image.Metadata.Extras.TryGetValue(TupleTypeKey, out var stored) && stored.Length is > 0 and < LongestLine - 9
            && !stored.Span.ContainsAnyExceptInRange((byte)' ', (byte)'~')
            ? Encoding.Latin1.GetString(stored.Span)
            : UsualTupleType(Image.Layout);
}
