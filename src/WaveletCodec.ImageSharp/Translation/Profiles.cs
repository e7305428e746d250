using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Metadata;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.Metadata.Profiles.Icc;
using SixLabors.ImageSharp.Metadata.Profiles.Iptc;
using SixLabors.ImageSharp.Metadata.Profiles.Xmp;
using WaveletCodec.Files.Metadata;
using WaveletCodec.Files.Tags;
using HostMetadata = SixLabors.ImageSharp.Metadata.ImageMetadata;

namespace WaveletCodec.ImageSharp.Translation;

/// <summary>Carries metadata between the codec and ImageSharp.</summary>
internal static class Profiles
{
    // ImageSharp gives this to every image that states no resolution.
    private static readonly Resolution Unstated = new(HostMetadata.DefaultHorizontalResolution, HostMetadata.DefaultVerticalResolution, ResolutionUnit.Inch);

    private static readonly (ResolutionUnit Ours, PixelResolutionUnit Host)[] Units =
    [
        (ResolutionUnit.None, PixelResolutionUnit.AspectRatio),
        (ResolutionUnit.Inch, PixelResolutionUnit.PixelsPerInch),
        (ResolutionUnit.Centimeter, PixelResolutionUnit.PixelsPerCentimeter),
        (ResolutionUnit.Meter, PixelResolutionUnit.PixelsPerMeter),
    ];

    public static ImageMetadata FromImageSharp(HostMetadata host, ImageFrameMetadata frame)
    {
        // Asking for a format's metadata adds it, and the caller's image may be in use on other threads.
        host = host.DeepClone();
        var resolution = new Resolution(host.HorizontalResolution, host.VerticalResolution, Array.Find(Units, unit => unit.Host == host.ResolutionUnits).Ours);
        var own = host.GetFormatMetadata(WaveletFormat.Instance);
        TakeFromFrame(host, frame.DeepClone(), own.Loaded);
        host.IptcProfile?.UpdateData();
        var metadata = new ImageMetadata
        {
            IccProfile = host.IccProfile?.ToByteArray(),
            Exif = host.ExifProfile?.ToByteArray(),
            Xmp = host.XmpProfile?.ToByteArray(),
            Gamma = host.GetFormatMetadata(PngFormat.Instance).Gamma is > 0 and var gamma ? Math.Round(gamma, 5) : null,
            Resolution = resolution == Unstated && own.Loaded.Resolution != Unstated ? null : resolution,
            Extras = own.Extras,
        };
        return Iptc.WithRecords(metadata, host.IptcProfile?.Data);
    }

    public static void ToImageSharp(ImageMetadata ours, WaveletFileInfo? file, IReadOnlyList<Loss> losses, HostMetadata host)
    {
        host.IccProfile = ours.IccProfile.IsEmpty ? null : new IccProfile(ours.IccProfile.ToArray());
        host.ExifProfile = ours.Exif.IsEmpty ? null : new ExifProfile(ours.Exif.ToArray());
        host.XmpProfile = ours.Xmp.IsEmpty ? null : new XmpProfile(ours.Xmp.ToArray());
        host.IptcProfile = Iptc.Records(ours) is { IsEmpty: false } iptc ? new IptcProfile(iptc.ToArray()) : null;
        if (ours.Gamma is { } gamma)
        {
            host.GetFormatMetadata(PngFormat.Instance).Gamma = (float)gamma;
        }

        var resolution = ours.Resolution ?? Unstated;
        (host.HorizontalResolution, host.VerticalResolution) = (resolution.Horizontal, resolution.Vertical);
        host.ResolutionUnits = Array.Find(Units, unit => unit.Ours == resolution.Unit).Host;

        var own = host.GetFormatMetadata(WaveletFormat.Instance);
        (own.File, own.Loaded, own.Losses, own.Extras) = (file, ours, losses, ours.Extras.Remove(Iptc.RecordsName));
    }

    /// <summary>ImageSharp's TIFF encoder looks for EXIF and XMP on the frame only.</summary>
    public static void ShareWithFrame(HostMetadata host, ImageFrameMetadata frame) =>
        (frame.IccProfile, frame.ExifProfile, frame.XmpProfile, frame.IptcProfile) = (host.IccProfile, host.ExifProfile, host.XmpProfile, host.IptcProfile);

    // Its TIFF decoder leaves every profile there. But a profile that one of our files gave the image, and that is now gone, was removed on purpose.
    private static void TakeFromFrame(HostMetadata host, ImageFrameMetadata frame, ImageMetadata loaded)
    {
        host.IccProfile ??= loaded.IccProfile.IsEmpty ? frame.IccProfile : null;
        host.ExifProfile ??= loaded.Exif.IsEmpty ? WithoutStorageTags(frame.ExifProfile) : null;
        host.XmpProfile ??= loaded.Xmp.IsEmpty ? frame.XmpProfile : null;
        host.IptcProfile ??= Iptc.Records(loaded).IsEmpty ? frame.IptcProfile : null;
    }

    // A frame's EXIF is the whole TIFF directory, with the layout of its strips and a copy of each other profile.
    private static ExifProfile? WithoutStorageTags(ExifProfile? exif)
    {
        foreach (var tag in exif?.Values.Select(value => value.Tag).ToArray() ?? [])
        {
            if (Tag.IsStorage((ushort)tag) || (ushort)tag is Tag.ColorMap or Tag.Xmp or Tag.Iptc or Tag.IccProfile)
            {
                exif!.RemoveValue(tag);
            }
        }

        return exif;
    }
}
