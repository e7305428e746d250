using WaveletCodec.Jpeg2000.Boxes;
using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Reading;

/// <summary>A file whose boxes and main header have been read.</summary>
internal sealed class OpenFile
{
    public OpenFile(Source source, Limits limits, bool allowsLoss)
    {
        Source = source;
        Wrapper = Wrapper.Read(source, limits);
        Header = new(source, Wrapper.Codestream.Start, limits);
        Picture = new(Header.Canvas, Header.Parameters, Wrapper);
        limits.Check(Picture.Area.Width, Picture.Area.Height, Picture.Channels.Length);
        if (Wrapper.IsCut && !allowsLoss)
        {
            throw Faults.Cut("its metadata", isRecoverable: true);
        }
    }

    public Source Source { get; }

    public Wrapper Wrapper { get; }

    public MainHeader Header { get; }

    public Picture Picture { get; }

    public Jpeg2000FileInfo Info => new(Header.Canvas, Header.Parameters, Wrapper, Source.Reach(Wrapper.Endless));

    /// <summary>Names the parts that are neither pixels nor metadata.</summary>
    public List<string> Unread(TileDirectory tiles)
    {
        // DICOM and PDF pad a codestream with a byte or two.
        const int MostPadding = 3;
        List<string> parts = [.. Wrapper.UnreadBoxes.Select(type => type == "jp2c" ? "further codestreams"
            : type.All(letter => letter is >= ' ' and <= '~') ? $"the box '{type}'"
            : "bytes that are not a box").Distinct()];
        long rest = Source.Reach(Wrapper.Endless) - (!Wrapper.IsBare ? Wrapper.End : tiles.IsWhole ? tiles.End : Wrapper.Endless);
        parts.AddRange(Header.HasComment ? ["the codestream's comment"] : []);
        parts.AddRange(rest > MostPadding ? [FormattableString.Invariant($"{rest:N0} bytes after the end of the picture")] : []);
        return parts;
    }
}
