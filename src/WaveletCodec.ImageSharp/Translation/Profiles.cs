using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Metadata;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.Metadata.Profiles.Icc;
using SixLabors.ImageSharp.Metadata.Profiles.Iptc;
using SixLabors.ImageSharp.Metadata.Profiles.Xmp;
using HostMetadata = SixLabors.ImageSharp.Metadata.ImageMetadata;

namespace WaveletCodec.ImageSharp.Translation;

/// <summary>Carries metadata between the codec and ImageSharp.</summary>
internal static class Profiles
{
    private const string IptcName = "iptc";

    // ImageSharp gives this to every image that states no resolution.
    private static readonly Resolution Unstated = new(HostMetadata.DefaultHorizontalResolution, HostMetadata.DefaultVerticalResolution, ResolutionUnit.Inch);

    private static readonly (ResolutionUnit Ours, PixelResolutionUnit Host)[] Units =
    [
        (ResolutionUnit.None, PixelResolutionUnit.AspectRatio),
        (ResolutionUnit.Inch, PixelResolutionUnit.PixelsPerInch),
        (ResolutionUnit.Centimeter, PixelResolutionUnit.PixelsPerCentimeter),
        (ResolutionUnit.Meter, PixelResolutionUnit.PixelsPerMeter),
    ];

    public static ImageMetadata FromImageSharp(HostMetadata host)
    {
        // Asking for a format's metadata adds it, and the caller's image may be in use on other threads.
        host = host.DeepClone();
        var resolution = new Resolution(host.HorizontalResolution, host.VerticalResolution, Array.Find(Units, unit => unit.Host == host.ResolutionUnits).Ours);
        var extras = host.GetFormatMetadata(WaveletFormat.Instance).Extras;
        host.IptcProfile?.UpdateData();
        return new()
        {
            IccProfile = host.IccProfile?.ToByteArray(),
            Exif = host.ExifProfile?.ToByteArray(),
            Xmp = host.XmpProfile?.ToByteArray(),
            Gamma = host.GetFormatMetadata(PngFormat.Instance).Gamma is > 0 and var gamma ? Math.Round(gamma, 5) : null,
            Resolution = resolution == Unstated ? null : resolution,
            Extras = host.IptcProfile is { Data.Length: > 0 } iptc ? extras.SetItem(IptcName, iptc.Data) : extras,
        };
    }

    public static void ToImageSharp(WaveletFileInfo file, IReadOnlyList<Loss> losses, HostMetadata host)
    {
        var ours = file.Image.Metadata;
        host.IccProfile = ours.IccProfile.IsEmpty ? null : new IccProfile(ours.IccProfile.ToArray());
        host.ExifProfile = ours.Exif.IsEmpty ? null : new ExifProfile(ours.Exif.ToArray());
        host.XmpProfile = ours.Xmp.IsEmpty ? null : new XmpProfile(ours.Xmp.ToArray());
        host.IptcProfile = ours.Extras.TryGetValue(IptcName, out var iptc) ? new IptcProfile(iptc.ToArray()) : null;
        if (ours.Gamma is { } gamma)
        {
            host.GetFormatMetadata(PngFormat.Instance).Gamma = (float)gamma;
        }

        var resolution = ours.Resolution ?? Unstated;
        (host.HorizontalResolution, host.VerticalResolution) = (resolution.Horizontal, resolution.Vertical);
        host.ResolutionUnits = Array.Find(Units, unit => unit.Ours == resolution.Unit).Host;

        var own = host.GetFormatMetadata(WaveletFormat.Instance);
        (own.File, own.Losses, own.Extras) = (file, losses, ours.Extras.Remove(IptcName));
    }
}
