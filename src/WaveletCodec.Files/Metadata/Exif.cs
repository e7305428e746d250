namespace WaveletCodec.Files.Metadata;

/// <summary>The little of EXIF that must be understood.</summary>
internal static class Exif
{
    public const int Upright = 1;

    public static ReadOnlySpan<byte> Prefix => "Exif\0\0"u8;

    /// <summary>How the stored pixels must be mirrored and turned for display, 1 to 8.</summary>
    public static int Orientation(ImageMetadata metadata) => Read(metadata.Exif)?.Number(Tag.Orientation) is >= 1 and <= 8 and var value ? (int)value : Upright;

    public static bool SwapsAxes(int orientation) => orientation >= 5;

    public static TagReader? Open(ReadOnlyMemory<byte> block) => block.Length >= 14 && block.Span is [(byte)'I', (byte)'I', 42, 0, ..] or [(byte)'M', (byte)'M', 0, 42, ..]
        ? new(new FileBytes(block))
        : null;

    /// <summary>The main directory, or null if the block is empty or damaged.</summary>
    public static TagDirectory? Read(ReadOnlyMemory<byte> block) => Open(block) is { } reader ? reader.Read(reader.First) : null;

    /// <summary>Finds EXIF where other programs leave it: behind JPEG's prefix, or in a PNG as hexadecimal text or under its chunk's early name.</summary>
    public static ImageMetadata Gather(ImageMetadata metadata, Limits limits)
    {
        foreach (string kind in (ReadOnlySpan<string>)(metadata.Exif.IsEmpty ? ["png:zTXt", "png:tEXt", "png:iTXt", "png:exIf"] : []))
        {
            var texts = metadata.Blocks(kind);
            for (int index = 0; index < texts.Count && metadata.Exif.IsEmpty; index++)
            {
                if (WithoutPrefix(kind == "png:exIf" ? texts[index] : FromText(kind, texts[index].Span, limits)) is var block && Read(block) is not null)
                {
                    texts.RemoveAt(index);
                    metadata = metadata.WithBlocks(kind, texts) with { Exif = block };
                }
            }
        }

        return metadata with { Exif = WithoutPrefix(metadata.Exif) };
    }

    /// <summary>For a directory that is laid out anew. Some makers count their note's offsets from the note itself, and the others from the file.</summary>
    public static void WarnOfMovedMakerNote(TagDirectory main, FileWork work)
    {
        string[] selfContained = ["Nikon\0\u0002", "OLYMPUS\0", "OM SYSTEM", "FUJIFILM", "Apple iOS", "PENTAX \0"];
        if (main.Children.GetValueOrDefault(Tag.Exif)?[Tag.MakerNote]?.Text is { Length: > 0 } note
            && !selfContained.Any(start => note.StartsWith(start, StringComparison.Ordinal)))
        {
            work.Warn("The camera's maker note is moved, so any offsets within it no longer hold.");
        }
    }

    private static ReadOnlyMemory<byte> WithoutPrefix(ReadOnlyMemory<byte> block)
    {
        while (block.Length > Prefix.Length && block.Span.StartsWith(Prefix[..^1]))
        {
            block = block[Prefix.Length..];
        }

        return block;
    }

    // ImageMagick's "raw profile": its name, its length, and then lines of hexadecimal digits.
    private static byte[] FromText(string kind, ReadOnlySpan<byte> chunk, Limits limits)
    {
        var keyword = chunk[..Math.Max(0, chunk.IndexOf((byte)0))];
        if (!Ascii.EqualsIgnoreCase(keyword, "Raw profile type exif") && !Ascii.EqualsIgnoreCase(keyword, "Raw profile type APP1"))
        {
            return [];
        }

        string[] words = Encoding.Latin1.GetString(PngText.Read(kind[Extras.PngPrefix.Length..], chunk, limits.MaxMetadataBytes) ?? [])
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        string digits = string.Concat(words.Skip(2));
        return digits.Length % 2 == 0 && digits.All(char.IsAsciiHexDigit) ? Convert.FromHexString(digits) : [];
    }
}
