using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Boxes;

/// <summary>What a JP2 or JPH file says around its codestream (T.800 annex I, T.814 annex D). A bare codestream has an empty one.</summary>
internal sealed class Wrapper
{
    /// <summary>No file is this long, and sums of such lengths do not overflow.</summary>
    public const long Endless = 1L << 60;

    private const int MostKeptBoxes = 1 << 12, MostNamedBoxes = 16;

    private long metadataBytes, keptBoxes;

    public bool IsBare { get; private init; }

    public Extent Codestream { get; private set; } = new(0, Endless);

    public ColorSpace Space { get; set; } = ColorSpace.Unknown;

    public Palette? Palette { get; private set; }

    /// <summary>Each channel's component, and its column of the palette or -1. Empty where the channels are the components.</summary>
    public List<(int Component, int Column)> Mapping { get; } = [];

    public List<ChannelDefinition> Definitions { get; } = [];

    public ImageMetadata Metadata { get; set; } = ImageMetadata.None;

    /// <summary>The largest sample of an image that we wrote, where it does not fill its bits.</summary>
    public int? MaxValue { get; set; }

    /// <summary>The sample that stands for a missing one, in an image that we wrote.</summary>
    public int? NoData { get; set; }

    /// <summary>Whether a box of metadata after the codestream is cut.</summary>
    public bool IsCut { get; private set; }

    /// <summary>The types of the boxes that were passed by.</summary>
    public List<string> UnreadBoxes { get; } = [];

    /// <summary>Where the last box ends.</summary>
    public long End { get; private set; }

    public static Wrapper Bare() => new() { IsBare = true };

    public static Wrapper Read(Source source, Limits limits)
    {
        byte[] start = source.Read(0, (int)source.Reach(Box.Signature.Length), "its signature");
        if (start.AsSpan().StartsWith(MainHeader.Signature))
        {
            return Bare();
        }

        if (!Box.Signature.StartsWith(start) && !MainHeader.Signature.StartsWith(start))
        {
            throw new UnsupportedFileException("This is not a JPEG 2000 file.");
        }

        var wrapper = new Wrapper();
        foreach (Box box in Box.In(source, new(0, Endless)))
        {
            wrapper.Take(source, box, limits, isTopLevel: true);
            wrapper.End = box.Content.End;
        }

        return wrapper.Codestream.Start > 0 ? wrapper : throw Faults.Cut("the boxes before its codestream");
    }

    private void Take(Source source, Box box, Limits limits, bool isTopLevel)
    {
        bool isLate = Codestream.Start > 0;
        switch (box.Type)
        {
            case "jp2c" when isTopLevel && !isLate:
                Codestream = box.Content;
                break;
            case "ftbl" when !isLate:
                throw Faults.Part2("a codestream in fragments");
            case "jp2h" when isTopLevel:
                foreach (Box inner in Box.In(source, box.Content).SelectMany(inner => inner.Type == "res " ? Box.In(source, inner.Content) : [inner]))
                {
                    Take(source, inner, limits, isTopLevel: false);
                }

                break;
            case "colr" or "pclr" or "cmap" or "cdef" or "resc" or "resd" or "xml " or "uuid":
                long length = source.Reach(box.Content.End) - box.Content.Start;
                if (length < box.Content.Length && box.Content.End < Endless)
                {
                    IsCut = isLate ? true : throw Faults.Cut("the boxes before its codestream");
                    break;
                }

                Limits.Check("The metadata's size", metadataBytes += length, limits.MaxMetadataBytes, nameof(Limits.MaxMetadataBytes));
                Faults.Require(++keptBoxes <= MostKeptBoxes, "it has thousands of boxes of metadata");
                Take(box.Type, source.Read(box.Content.Start, (int)length, "a box"));
                break;
            case "jP  " or "ftyp" or "rreq" or "ihdr" or "bpcc" or "free":
                // These only repeat or announce what the codestream says.
                break;
            case var other when UnreadBoxes.Count < MostNamedBoxes && !UnreadBoxes.Contains(other):
                UnreadBoxes.Add(other);
                break;
        }
    }

    private void Take(string type, byte[] content)
    {
        var fields = new Fields(content, $"its {type.Trim()} box");
        switch (type)
        {
            case "colr":
                // The first description that is understood counts, but a profile is kept from any.
                int method = fields.Take(3)[0];
                Metadata = method is 2 or 3 && Metadata.IccProfile.IsEmpty ? Metadata with { IccProfile = content.AsMemory(3) } : Metadata;
                if (Space == ColorSpace.Unknown || Space.ForeignName() is not null)
                {
                    ColorSpace described = method == 1 ? ColorSpaces.Numbered(fields.Word()) : ColorSpaces.OfProfile(Metadata.IccProfile.Span);
                    Space = described == ColorSpace.Unknown ? Space : described;
                }

                break;
            case "pclr":
                Palette = Palette.Read(fields);
                break;
            case "cmap":
                for (Mapping.Clear(); !fields.Rest.IsEmpty && Mapping.Count <= ushort.MaxValue;)
                {
                    int component = fields.Short(), usesPalette = fields.Byte(), column = fields.Byte();
                    Mapping.Add((component, usesPalette == 0 ? -1 : column));
                }

                break;
            case "cdef":
                Definitions.Clear();
                for (int count = fields.Short(); count > 0; count--)
                {
                    Definitions.Add(new(fields.Short(), (ChannelKind)fields.Short(), fields.Short()));
                }

                break;
            case "resc" or "resd":
                Metadata = type == "resd" || Metadata.Resolution is null ? Metadata with { Resolution = Density.Read(fields) ?? Metadata.Resolution } : Metadata;
                break;
            default:
                MetadataBoxes.Read(this, type, content);
                break;
        }
    }
}

/// <summary>An entry of the channel definition box (I.5.3.6). Colours count from 1, and 0 stands for the whole image.</summary>
internal readonly record struct ChannelDefinition(int Channel, ChannelKind Kind, int Color);

internal enum ChannelKind
{
    Color,
    Opacity,
    PremultipliedOpacity,
    Unspecified = 0xFFFF,
}
