using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Formats.Tiff;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.Metadata.Profiles.Icc;
using SixLabors.ImageSharp.Metadata.Profiles.Iptc;
using SixLabors.ImageSharp.Metadata.Profiles.Xmp;
using SixLabors.ImageSharp.PixelFormats;

namespace WaveletCodec.ImageSharp.Tests;

public sealed class FrameProfileTests
{
    private static readonly byte[] Profile = [0, 0, 0, 132, .. new byte[8], .. "mntrRGB XYZ "u8, .. new byte[12], .. "acsp"u8, .. new byte[92]];

    // One Photoshop resource, which holds the record "by-line: Ada".
    private static readonly byte[] Segment = [.. "Photoshop 3.0\08BIM"u8, 4, 4, 0, 0, 0, 0, 0, 8, 0x1C, 2, 80, 0, 3, .. "Ada"u8];

    [Fact]
    public void A_tiff_s_profiles_travel_to_a_file_and_back_to_a_tiff()
    {
        using var drawn = new Image<Rgb24>(4, 4);
        var frame = drawn.Frames.RootFrame.Metadata;
        (frame.IccProfile, frame.XmpProfile, frame.ExifProfile, frame.IptcProfile) = (new IccProfile(Profile), new XmpProfile("<x/>"u8.ToArray()), new(), new());
        frame.ExifProfile.SetValue(ExifTag.Model, "Pinhole");
        frame.IptcProfile.SetValue(IptcTag.Byline, "Ada");
        (drawn.Metadata.IccProfile, drawn.Metadata.IptcProfile) = (frame.IccProfile, frame.IptcProfile);
        using var scanned = Image.Load(Saved(drawn, new TiffEncoder()));

        byte[] file = Saved(scanned, new WaveletEncoder());
        var exif = new ExifProfile(Wavelet.Identify(file).Image.Metadata.Exif.ToArray());
        Assert.Equal("Pinhole", exif.GetValue(ExifTag.Model).Value);
        Assert.DoesNotContain(exif.Values, value => value.Tag == ExifTag.StripOffsets || value.Tag == ExifTag.IccProfile);

        using var decoded = Image.Load(file, new WaveletDecoder());
        using var again = Image.Load(Saved(decoded, new TiffEncoder()));
        frame = again.Frames.RootFrame.Metadata;
        Assert.Equal(Profile, frame.IccProfile.ToByteArray());
        Assert.Equal("<x/>"u8.ToArray(), frame.XmpProfile.ToByteArray());
        Assert.Equal(("Pinhole", "Ada"), (frame.ExifProfile.GetValue(ExifTag.Model).Value, frame.IptcProfile.GetValues(IptcTag.Byline).Single().Value));
    }

    [Fact]
    public void Iptc_from_a_jpeg_is_read_and_stays_removed_once_it_is()
    {
        var metadata = new ImageMetadata { Extras = ImageMetadata.None.Extras.Add("jpeg:APP13", Segment) };
        using var image = Image.Load(Wavelet.Encode(new PixelView(new byte[1], 1, 1, PixelLayout.Gray8) { Metadata = metadata }), new WaveletDecoder());
        Assert.Equal("Ada", image.Metadata.IptcProfile.GetValues(IptcTag.Byline).Single().Value);

        image.Metadata.IptcProfile = null;
        Assert.Equal(-1, Saved(image, new WaveletEncoder()).AsSpan().IndexOf("Ada"u8));
    }

    private static byte[] Saved(Image image, IImageEncoder encoder)
    {
        using var file = new MemoryStream();
        image.Save(file, encoder);
        return file.ToArray();
    }
}
