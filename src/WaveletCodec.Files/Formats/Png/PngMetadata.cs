using System.IO.Compression;
using Chunks = System.Collections.Generic.Dictionary<string, System.Collections.Generic.List<System.ReadOnlyMemory<byte>>>;

namespace WaveletCodec.Files.Formats.Png;

/// <summary>Turns PNG's ancillary chunks into metadata, and back.</summary>
internal static class PngMetadata
{
    private const double GammaScale = 100_000;

    private static ReadOnlySpan<byte> XmpKeyword => "XML:com.adobe.xmp\0"u8;

    /// <summary>A chunk that is not understood is carried if it may be copied, and else named.</summary>
    public static ImageMetadata Read(Chunks chunks, FileWork work)
    {
        var metadata = new ImageMetadata
        {
            IccProfile = Unpack("iCCP", TakeFirst(chunks, "iCCP"), work),
            Exif = TakeFirst(chunks, "eXIf"),
            Xmp = Unpack("iTXt", TakeFirst(chunks, "iTXt", content => content.Span.StartsWith(XmpKeyword)), work),
            Gamma = ByteOrder.Big(TakeFirst(chunks, "gAMA", content => content.Length == 4)) is > 0 and var gamma ? gamma / GammaScale : null,
            Resolution = TakeFirst(chunks, "pHYs", content => content.Span is { Length: 9 } and [.., <= 1]) is [.., var unit] density
                ? Densities.Stated(ByteOrder.Big(density.AsSpan(..4)), ByteOrder.Big(density.AsSpan(4..8)), unit == 1 ? ResolutionUnit.Meter : ResolutionUnit.None)
                : null,
        };
        foreach (var (type, contents) in chunks.Where(kind => kind.Value.Count > 0))
        {
            if (PngChunk.CanBeCopied(type))
            {
                metadata = metadata.WithBlocks(Extras.PngPrefix + type, contents);
            }
            else
            {
                work.LeaveOut($"the PNG chunk {type}");
            }
        }

        return metadata;
    }

    /// <summary>Adds sBIT and bKGD as they read once a palette is looked up and a colour key is alpha.</summary>
    public static ImageMetadata WithSampleNotes(ImageInfo image, PngHeader header, byte[] palette, byte[] bits, byte[] background, FileWork work)
    {
        var (layout, metadata) = (image.Layout, image.Metadata);
        if (header.ColorType == PngHeader.Palette)
        {
            bits = bits.Length == 3 && layout.ColorCount == 1 ? [bits.Max()] : bits;
            if (background is [var index] && palette.Skip(3 * index).Take(3).ToArray() is [var red, var green, var blue])
            {
                background = layout.ColorCount == 1 && red == green && red == blue ? [0, red] : [0, red, 0, green, 0, blue];
            }
        }

        bits = bits.Length == layout.ColorCount && layout.HasAlpha ? [.. bits, (byte)layout.Bits] : bits;
        foreach (var (type, content) in (ReadOnlySpan<(string, byte[])>)[("sBIT", bits), ("bKGD", background)])
        {
            if (FitsSamples(type, content, layout))
            {
                metadata = metadata.With(Extras.PngPrefix + type, content);
            }
            else if (content.Length > 0)
            {
                work.LeaveOut($"the PNG chunk {type}");
            }
        }

        return metadata;
    }

    public static void Write(PendingMetadata metadata, PixelLayout layout, Stream output)
    {
        if (metadata.TakeProfile() is { IsEmpty: false } profile)
        {
            PngChunk.Write(output, "iCCP", [.. "ICC profile\0\0"u8, .. Deflate(profile.Span)]);
        }

        if (metadata.Left.Gamma * GammaScale is >= 1 and <= int.MaxValue)
        {
            PngChunk.Write(output, "gAMA", ByteOrder.Big((long)Math.Round(metadata.TakeGamma()!.Value * GammaScale), 4));
        }

        if (metadata.TakeWholeResolution(int.MaxValue, ResolutionUnit.Meter, ResolutionUnit.None) is var (across, down, unit))
        {
            PngChunk.Write(output, "pHYs", [.. ByteOrder.Big(across, 4), .. ByteOrder.Big(down, 4), (byte)(unit == ResolutionUnit.None ? 0 : 1)]);
        }

        if (metadata.TakeExif() is { IsEmpty: false } exif)
        {
            PngChunk.Write(output, "eXIf", exif.Span);
        }

        if (metadata.TakeXmp() is { IsEmpty: false } xmp)
        {
            PngChunk.Write(output, "iTXt", [.. XmpKeyword, 0, 0, 0, 0, .. xmp.Span]);
        }

        foreach (string kind in metadata.Kinds.Where(kind => kind.StartsWith(Extras.PngPrefix, StringComparison.Ordinal)))
        {
            string type = kind[Extras.PngPrefix.Length..];
            bool holds = type is "sBIT" or "bKGD" or "pCAL"
                ? !metadata.SamplesChanged && metadata.Left.Blocks(kind) is [var only] && FitsSamples(type, only.Span, layout)
                : PngChunk.IsType(type) && PngChunk.CanBeCopied(type);
            foreach (var content in holds ? metadata.Take(kind) : [])
            {
                PngChunk.Write(output, type, content.Span);
            }
        }
    }

    /// <summary>Removes a chunk from those that are still to be accounted for. It is empty if there is none.</summary>
    public static byte[] TakeFirst(Chunks chunks, string type, Predicate<ReadOnlyMemory<byte>>? matches = null)
    {
        if (!chunks.TryGetValue(type, out var contents) || contents.FindIndex(matches ?? (_ => true)) is not (>= 0 and var index))
        {
            return [];
        }

        byte[] content = contents[index].ToArray();
        contents.RemoveAt(index);
        return content;
    }

    private static bool FitsSamples(string type, ReadOnlySpan<byte> content, PixelLayout layout) => type switch
    {
        "sBIT" => content.Length == layout.Channels && !content.ContainsAnyExceptInRange((byte)1, (byte)layout.Bits),
        "bKGD" => content.Length == 2 * layout.ColorCount,
        _ => true,
    };

    private static byte[] Unpack(string type, byte[] chunk, FileWork work)
    {
        byte[]? content = chunk.Length == 0 ? [] : PngText.Read(type, chunk, work.Limits.MaxMetadataBytes);
        if (content is null)
        {
            work.LeaveOut($"the PNG chunk {type}", "it is damaged or over the limit for metadata");
        }

        return content ?? [];
    }

    private static byte[] Deflate(ReadOnlySpan<byte> bytes)
    {
        using var compressed = new MemoryStream();
        using (var stream = new ZLibStream(compressed, CompressionLevel.Optimal))
        {
            stream.Write(bytes);
        }

        return compressed.ToArray();
    }
}
