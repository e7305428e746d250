using WaveletCodec.Coders;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Pixels;

namespace WaveletCodec.Container;

/// <summary>The header's bytes, written and parsed side by side (format, section 2).</summary>
internal static class HeaderFormat
{
    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'W', (byte)'V', (byte)'L'];

    /// <summary>The earliest version of the format that can hold a file, so that the most builds open it.</summary>
    public static int VersionOf(Header header) =>
        (Flags(header) & ~HeaderFlags.FirstVersion) == 0 ? Models.VersionOf(header.Wavelet!.Model) : Header.LatestVersion;

    /// <summary>The most that a header grows by when its wavelet's picture gets ranges, a no-data value and fields for marks.</summary>
    public static int MostBytesForRanges(PixelLayout layout) => (((2 * layout.Channels) + (layout.NoData is null ? 0 : 1)) * sizeof(double)) + 5;

    public static byte[] Write(Header header, ChunkDirectory directory)
    {
        using var body = new MemoryStream();
        using var fields = new BinaryWriter(body);
        WriteFields(fields, header);
        WriteExtras(fields, directory.Leading);
        fields.Numbers(directory.Pixels);
        WriteExtras(fields, directory.Trailing);

        using var whole = new MemoryStream();
        using var frame = new BinaryWriter(whole);
        frame.Write(Signature);
        frame.Numbers(VersionOf(header), (int)body.Length);
        body.WriteTo(whole);
        frame.Write(0u);
        byte[] bytes = whole.ToArray();
        Checksum.Write(bytes.AsSpan(..^Checksum.Size), bytes.AsSpan(^Checksum.Size));
        return bytes;
    }

    /// <summary>Parses what lies between the length and the checksum. Bytes after the known fields are for later versions to add.</summary>
    public static (Header Header, ChunkDirectory Directory) Parse(int version, ReadOnlySpan<byte> body, Limits limits)
    {
        var fields = new FieldReader(body);
        var flags = (HeaderFlags)fields.Known("set of flags", (int)(version == 1 ? HeaderFlags.FirstVersion : HeaderFlags.Known) + 1);
        int width = fields.Number("width", 1), height = fields.Number("height", 1), channels = fields.Number("channel count", 1, PixelLayout.MostChannels);
        limits.Check(width, height, channels);
        var header = new Header(width, height, ReadLayout(ref fields, version, flags, channels)) { HasNextPage = flags.HasFlag(HeaderFlags.NextPage) };
        int? halvings = 0;
        if (flags.HasFlag(HeaderFlags.PixelTiles))
        {
            (PixelCoding pixels, halvings) = PixelFields.Read(ref fields, flags);
            header = header with { Pixels = pixels, PreviewHalvings = halvings ?? 0 };
        }

        if (halvings is not null)
        {
            SampleRanges? ranges = flags.HasFlag(HeaderFlags.Ranges) ? ReadRanges(ref fields, channels) : null;
            PixelLayout layout = ranges is not null ? SampleRanges.LayoutFor(header.Layout) : !header.Layout.IsWide ? header.Layout : throw FieldReader.Invalid("set of flags");
            header = header with { Ranges = ranges, Wavelet = WaveletFields.Read(ref fields, version, flags, header.Image.Shrink(halvings.Value), layout, limits) };
        }

        return (header, new ChunkDirectory(ReadExtras(ref fields), ReadLengths(ref fields, header), ReadExtras(ref fields)));
    }

    private static HeaderFlags Flags(Header header) =>
        (header.Layout.HasAlpha ? HeaderFlags.Alpha : 0) | (header.Layout.NoData is null ? 0 : HeaderFlags.NoData)
        | (header.Pixels is null ? 0 : HeaderFlags.PixelTiles) | (header.Ranges is null ? 0 : HeaderFlags.Ranges)
        | (header.Wavelet is null ? 0 : WaveletFields.Flags(header.Wavelet)) | (header.HasNextPage ? HeaderFlags.NextPage : 0);

    private static void WriteFields(BinaryWriter fields, Header header)
    {
        PixelLayout layout = header.Layout;
        fields.Numbers((int)Flags(header), header.Width, header.Height, layout.Channels, (int)layout.SampleType);
        fields.Numbers(layout.IsWide ? [] : [layout.MaxValue]);
        if (layout.NoData is { } noData)
        {
            fields.Write(noData);
        }

        if (header.Pixels is { } pixels)
        {
            PixelFields.Write(fields, header, pixels);
        }

        foreach (var (low, span) in header.Ranges?.Channels ?? [])
        {
            fields.Write(low);
            fields.Write(span);
        }

        if (header.Wavelet is { } wavelet)
        {
            WaveletFields.Write(fields, wavelet);
        }
    }

    private static PixelLayout ReadLayout(ref FieldReader fields, int version, HeaderFlags flags, int channels)
    {
        var layout = new PixelLayout(channels, (SampleType)fields.Known("sample type", (int)(version == 1 ? SampleType.Signed16 : SampleType.Float32) + 1))
        {
            HasAlpha = flags.HasFlag(HeaderFlags.Alpha) && (channels > 1 ? true : throw FieldReader.Invalid("alpha flag")),
        };
        layout = layout.IsWide ? layout : layout with { MaxValue = fields.Number("largest value", layout.IsSigned ? 0 : 1, layout.MaxValue) };
        double? noData = flags.HasFlag(HeaderFlags.NoData) ? fields.Double("no-data value") : null;
        return noData is null || layout.Holds(noData.Value) ? layout with { NoData = noData } : throw FieldReader.Invalid("no-data value");
    }

    private static SampleRanges ReadRanges(ref FieldReader fields, int channels)
    {
        const double Widest = 1e39;
        var ranges = new SampleRange[channels];
        foreach (ref SampleRange range in ranges.AsSpan())
        {
            range = new(fields.Double("range", -Widest, Widest), fields.Double("range", 0, Widest));
        }

        return new(ranges);
    }

    private static void WriteExtras(BinaryWriter fields, ExtraChunk[] chunks)
    {
        fields.Numbers(chunks.Length);
        foreach (var (type, length) in chunks)
        {
            fields.Numbers(type, length);
        }
    }

    private static ExtraChunk[] ReadExtras(ref FieldReader fields)
    {
        var chunks = new ExtraChunk[fields.Number("chunk count", 0, fields.Rest.Length / 2)];
        foreach (ref ExtraChunk chunk in chunks.AsSpan())
        {
            chunk = new(fields.Number("chunk type"), fields.Number("chunk length"));
            if (chunk.Type % 2 == 1)
            {
                throw FieldReader.Unknown("the required chunk type", chunk.Type);
            }
        }

        return chunks;
    }

    private static int[] ReadLengths(ref FieldReader fields, Header header)
    {
        // Each length takes a byte, so a header cannot claim more chunks than it has bytes.
        long count = header.Parts.Sum(part => (long)part.Tiles.Columns * part.Tiles.Rows * part.Tiles.Layers);
        int[] lengths = new int[count <= fields.Rest.Length ? count : throw FieldReader.Invalid("list of chunks")];
        foreach (ref int length in lengths.AsSpan())
        {
            length = fields.Number("chunk length", 0, 1 << 30);
        }

        return lengths;
    }
}
