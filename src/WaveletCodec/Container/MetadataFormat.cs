using System.Text;

namespace WaveletCodec.Container;

/// <summary>Metadata as chunks, one for each item (format, section 2).</summary>
internal static class MetadataFormat
{
    private const int IccProfile = 0, Exif = 2, Xmp = 4, Gamma = 6, Density = 8, Named = 10;

    public static bool IsKnown(int type) => type <= Named;

    public static (int Type, ReadOnlyMemory<byte> Payload)[] Write(ImageMetadata metadata)
    {
        List<(int Type, ReadOnlyMemory<byte> Payload)> chunks = [(IccProfile, metadata.IccProfile), (Exif, metadata.Exif), (Xmp, metadata.Xmp)];
        if (metadata.Gamma is { } gamma)
        {
            Add(Gamma, fields => fields.Write(gamma));
        }

        if (metadata.Resolution is { } resolution)
        {
            Add(Density, fields =>
            {
                fields.Write(resolution.Horizontal);
                fields.Write(resolution.Vertical);
                fields.Write7BitEncodedInt((int)Argument.Defined(resolution.Unit));
            });
        }

        foreach (var (name, value) in metadata.HasExtras ? metadata.Extras.OrderBy(extra => extra.Key, StringComparer.Ordinal).ToArray() : [])
        {
            Add(Named, fields =>
            {
                fields.Write(name);
                fields.Write(value.Span);
            });
        }

        return [.. chunks.Where(chunk => !chunk.Payload.IsEmpty)];

        void Add(int type, Action<BinaryWriter> write)
        {
            using var payload = new MemoryStream();
            using var fields = new BinaryWriter(payload);
            write(fields);
            chunks.Add((type, payload.ToArray()));
        }
    }

    public static ImageMetadata Add(ImageMetadata metadata, int type, ReadOnlyMemory<byte> payload)
    {
        var fields = new FieldReader(payload.Span);
        return type switch
        {
            IccProfile => metadata with { IccProfile = payload },
            Exif => metadata with { Exif = payload },
            Xmp => metadata with { Xmp = payload },
            Gamma => metadata with { Gamma = fields.Double("gamma") },
            Density => metadata with { Resolution = new(fields.Double("resolution"), fields.Double("resolution"), (ResolutionUnit)fields.Number("resolution", 0, 3)) },
            _ => metadata with
            {
                Extras = metadata.Extras.SetItem(Encoding.UTF8.GetString(fields.Bytes(fields.Number("item name"), "item name")), payload[^fields.Rest.Length..]),
            },
        };
    }
}
