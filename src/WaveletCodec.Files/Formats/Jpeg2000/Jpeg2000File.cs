namespace WaveletCodec.Files.Formats.Jpeg2000;

/// <summary>Connects the JPEG 2000 codec to the rows of other files.</summary>
internal static class Jpeg2000File
{
    public const int SignatureLength = 12;

    public static ImageSource Open(FileBytes file, FileWork work) => new ReopenedSource(() =>
    {
        var reader = new Jpeg2000Reader(file.Rewound(), new() { Limits = work.Limits, Threads = work.Threads }, layers: null, work.Cancellation);
        return Rows(reader, MetadataOf(reader, work), work);
    });

    /// <summary>The metadata as other formats know it. Whatever else the file holds is named.</summary>
    public static ImageMetadata MetadataOf(Jpeg2000Reader reader, FileWork work)
    {
        foreach (string part in reader.Unread)
        {
            work.LeaveOut(part);
        }

        return GeoBox.Unpack(reader.Image.Metadata);
    }

    /// <summary>Inks become RGB, unless the file was written from a format that keeps them and says so.</summary>
    public static ImageSource Rows(Jpeg2000Reader reader, ImageMetadata metadata, FileWork work)
    {
        var rows = new DecodedSource(reader, buffer => reader.ReadRows(buffer, work.Cancellation), reader.Image with { Metadata = metadata });
        bool statesModel = metadata.Extras.ContainsKey(Extras.TupleType) || metadata.TiffField(Tag.Photometric) is not null;
        return reader.File.IsCmyk && !statesModel && reader.Image.Layout is { ColorCount: >= 4, Kind: NumberKind.Unsigned, IsMeasured: false }
            ? new CmykSource(rows, CmykSource.Announce(metadata, work))
            : rows;
    }

    public static Jpeg2000FileInfo Write(ImageSource source, Stream output, Jpeg2000Format format, EncodeOptions options, int layers, FileWork work)
    {
        source = format is Jpeg2000Format.J2k or Jpeg2000Format.Jhc ? WithoutMetadata(source, work) : source.With(GeoBox.Pack(source.Image.Metadata));

        // Only a lossless encode is sure to read the rows once.
        using var copy = new TemporaryStream();
        if (!source.CanRewind && options.Target != Target.Lossless)
        {
            source.ForEachBatch(rows => copy.Write(rows.Span), work.Cancellation);
            source = new RawSource(new(copy, origin: 0), start: 0, source.Image, isBigEndian: !BitConverter.IsLittleEndian);
        }

        return Jpeg2000Codec.Encode(
            source.Image, (first, count, rows) => source.ReadRows(first, rows[..(count * source.RowBytes)]), output, format, options, layers, work.Cancellation);
    }

    private static ImageSource WithoutMetadata(ImageSource source, FileWork work)
    {
        const string Reason = "a bare codestream cannot hold it, as .jp2 and .jph do";
        var layout = source.Image.Layout;
        var metadata = new PendingMetadata(NoData.Tagged(source.Image.Metadata, layout));
        metadata.TakeNotesOnStorage(layout);
        foreach (string name in metadata.NameWhatIsLeft())
        {
            work.LeaveOut(name, Reason);
        }

        // Readers take the last of two or four channels for alpha, and a depth for its whole range.
        if (layout.HasAlpha != (layout.Channels is 2 or 4))
        {
            work.LeaveOut($"that the last channel is {(layout.HasAlpha ? "" : "not ")}alpha", Reason);
        }

        if (!layout.IsMeasured && !int.IsPow2(layout.MaxValue - layout.MinValue + 1))
        {
            work.LeaveOut(Invariant($"that samples end at {layout.MaxValue}"), Reason);
        }

        int orientation = Exif.Orientation(source.Image.Metadata);
        if (orientation != Exif.Upright)
        {
            work.Warn("The pixels are turned as their EXIF orientation says.");
        }

        return Turning.Upright(source, orientation, work).With(ImageMetadata.None);
    }
}
