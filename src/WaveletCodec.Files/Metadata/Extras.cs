using System.Globalization;

namespace WaveletCodec.Files.Metadata;

/// <summary>The names under which a format's own blocks travel in <see cref="ImageMetadata.Extras"/>. docs/files.md lists them.</summary>
internal static class Extras
{
    public const string TupleType = "pam:TUPLTYPE", NetpbmComment = "pnm:comment", PfmScale = "pfm:scale", ArrayShapeName = "npy:shape";
    public const string TiffOrder = "tiff:order", BigEndian = "MM";
    public const string PngPrefix = "png:", JpegPrefix = "jpeg:", TiffPrefix = "tiff:";

    extension(ImageMetadata metadata)
    {
        /// <summary>Whether the profile would not be valid on a grey image.</summary>
        public bool NeedsColor => metadata.IccProfile.Length >= 20 && metadata.ProfileSpace != "GRAY";

        /// <summary>The colour space in the profile's header, such as RGB.</summary>
        public string ProfileSpace => metadata.IccProfile.Length >= 20 ? Encoding.Latin1.GetString(metadata.IccProfile.Span[16..20]).Trim(' ', '\0') : "";

        /// <summary>The shape of the array that the pages came from, where their own would not tell it.</summary>
        public long[]? ArrayShape =>
            metadata.Text(ArrayShapeName)?.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(side => long.TryParse(side, out long length) ? length : 0).ToArray();

        public ImageMetadata WithArrayShape(long[] shape) => metadata.WithText(ArrayShapeName, string.Join(',', shape));

        public ImageMetadata With(string name, ReadOnlyMemory<byte> content) => metadata with { Extras = metadata.Extras.SetItem(name, content) };

        public ImageMetadata WithText(string name, string text) => metadata.With(name, Encoding.Latin1.GetBytes(text));

        public ImageMetadata Without(string name) => metadata with { Extras = metadata.Extras.Remove(name) };

        public string? Text(string name) => metadata.Extras.TryGetValue(name, out var content) ? Encoding.Latin1.GetString(content.Span) : null;

        /// <summary>The blocks of one kind in their order: <c>png:tEXt</c>, <c>png:tEXt:2</c> and so on.</summary>
        public List<ReadOnlyMemory<byte>> Blocks(string kind)
        {
            List<ReadOnlyMemory<byte>> blocks = [];
            while (metadata.Extras.TryGetValue(NameOf(kind, blocks.Count), out var content))
            {
                blocks.Add(content);
            }

            return blocks;
        }

        /// <summary>Replaces all the blocks of one kind.</summary>
        public ImageMetadata WithBlocks(string kind, IEnumerable<ReadOnlyMemory<byte>> blocks) => metadata with
        {
            Extras = metadata.Extras
                .RemoveRange(Enumerable.Range(0, metadata.Blocks(kind).Count).Select(index => NameOf(kind, index)))
                .SetItems(blocks.Select((content, index) => KeyValuePair.Create(NameOf(kind, index), content))),
        };

        /// <summary>A TIFF tag, which travels as two bytes of type and then its values, all little-endian.</summary>
        public Field? TiffField(int tag)
        {
            var type = metadata.Extras.TryGetValue(TiffName(tag), out var content) && content.Length >= 2 ? (FieldType)ByteOrder.Little(content.Span[..2]) : 0;
            return Field.SizeOf(type) > 0 && (content.Length - 2) % Field.SizeOf(type) == 0 ? new(type, content[2..].ToArray()) : null;
        }

        public long? TiffNumber(int tag) => metadata.TiffField(tag) is { Count: > 0 } value ? value.Integer(0) : null;

        public ImageMetadata WithTiffField(int tag, Field? value) =>
            value is null ? metadata.Without(TiffName(tag)) : metadata.With(TiffName(tag), (byte[])[.. ByteOrder.Little((int)value.Type, 2), .. value.Bytes]);
    }

    public static string TiffName(int tag) => Invariant($"{TiffPrefix}{tag}");

    /// <summary>The number that follows a prefix in a name, or null.</summary>
    public static int? NumberAfter(string prefix, string name) =>
        name.StartsWith(prefix, StringComparison.Ordinal) && ushort.TryParse(name.AsSpan(prefix.Length), NumberStyles.None, null, out ushort number) ? number : null;

    public static string NameOf(string kind, int index) => index == 0 ? kind : Invariant($"{kind}:{index + 1}");

    public static string KindOf(string name) => string.Join(':', name.Split(':').Take(2));
}
