using System.Text;
using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Boxes;

/// <summary>Makes the boxes that come before a codestream (T.800 I.5, T.814 annex D).</summary>
internal static class WrapperWriter
{
    private const int WaveletCoded = 7, Enumerated = 1, RestrictedProfile = 2, AnyProfile = 3;

    public static byte[] Write(ImageInfo image, Jpeg2000Component format, bool isHighThroughput)
    {
        (PixelLayout layout, ImageMetadata metadata) = (image.Layout, image.Metadata);
        ReadOnlySpan<byte> profile = metadata.IccProfile.Span;
        ColorSpace described = ColorSpaces.OfProfile(profile);
        bool hasProfile = described.Colors() == layout.ColorChannels;
        ColorSpace space = hasProfile ? described : layout.ColorChannels < 3 ? ColorSpace.Gray : ColorSpace.Rgb;

        List<byte> header = [];
        List<byte> size = new List<byte>().Word(image.Height).Word(image.Width).Short(layout.Channels).Byte(format.DepthField).Byte(WaveletCoded);
        Box.Add(header, "ihdr", [.. size, space.Colors() == layout.ColorChannels ? (byte)0 : (byte)1, 0]);

        // Part 1 allows only profiles of curves and a matrix. Any other follows a plain description, for the readers that know it.
        bool isRestricted = hasProfile && (profile.IndexOf("kTRC"u8) >= 0 || profile.IndexOf("rXYZ"u8) >= 0);
        if (!isRestricted)
        {
            Box.Add(header, "colr", [Enumerated, 0, 0, 0, 0, 0, (byte)space]);
        }

        if (hasProfile)
        {
            Box.Add(header, "colr", [isRestricted ? (byte)RestrictedProfile : (byte)AnyProfile, 0, 0, .. profile]);
            metadata = metadata with { IccProfile = default };
        }

        if (layout.Channels != space.Colors())
        {
            Box.Add(header, "cdef", [.. Definitions(layout, space.Colors())]);
        }

        // Some readers look for the resolution of capture, and others for that of display.
        if (metadata.Resolution is { } resolution && Density.Write(resolution) is { } density)
        {
            Box.Add(header, "res ", [.. Box.Add(Box.Add([], "resc", density), "resd", density)]);
            metadata = Density.Read(new(density, "")) == resolution ? metadata with { Resolution = null } : metadata;
        }

        byte[] brand = Encoding.Latin1.GetBytes(isHighThroughput ? "jph " : "jp2 ");
        List<byte> bytes = Box.Add(Box.Add([.. Box.Signature], "ftyp", [.. brand, 0, 0, 0, 0, .. brand]), "jp2h", [.. header]);
        MetadataBoxes.Write(bytes, metadata, layout.MaxValue == format.MaxValue ? null : layout.MaxValue, (int?)layout.NoData);
        return [.. bytes];
    }

    private static List<byte> Definitions(PixelLayout layout, int colors)
    {
        List<byte> bytes = new List<byte>().Short(layout.Channels);
        for (int channel = 0; channel < layout.Channels; channel++)
        {
            (ChannelKind kind, int color) = channel == layout.ColorChannels ? (ChannelKind.Opacity, 0)
                : channel < colors ? (ChannelKind.Color, channel + 1)
                : (ChannelKind.Unspecified, ushort.MaxValue);
            bytes.Short(channel).Short((int)kind).Short(color);
        }

        return bytes;
    }
}
