using System.Runtime.CompilerServices;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Metadata;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.Metadata.Profiles.Icc;
using SixLabors.ImageSharp.Metadata.Profiles.Iptc;
using SixLabors.ImageSharp.Metadata.Profiles.Xmp;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing;

namespace WaveletCodec.ImageSharp.Tests;

public sealed class PluginTests
{
    private static readonly WaveletEncoder Lossless = new(new() { Target = Target.Lossless, Effort = Effort.Fast });
    private static readonly Configuration Registered = new(new WaveletConfigurationModule { Encoder = Lossless });

    [Fact]
    public void Every_8_and_16_bit_pixel_type_comes_back_exactly()
    {
        RoundTrip<L8, L8>();
        RoundTrip<L16, L16>();
        RoundTrip<La16, La16>();
        RoundTrip<La32, La32>();
        RoundTrip<Rgb24, Rgb24>();
        RoundTrip<Rgb48, Rgb48>();
        RoundTrip<Rgba32, Rgba32>();
        RoundTrip<Rgba64, Rgba64>();
        RoundTrip<Bgr24, Rgb24>();
        RoundTrip<Bgra32, Rgba32>();
        RoundTrip<Argb32, Rgba32>();
        RoundTrip<Abgr32, Rgba32>();
        RoundTrip<A8, Rgba32>();
        RoundTrip<Bgr565, Rgb24>();
        RoundTrip<Bgra4444, Rgba32>();
        RoundTrip<Bgra5551, Rgba32>();
        RoundTrip<Rg32, Rgb48>();
        RoundTrip<Rgba1010102, Rgba64>();
    }

    [Fact]
    public async Task Files_are_saved_by_extension_and_loaded_by_content()
    {
        var folder = Directory.CreateTempSubdirectory("wavelet-test-");
        try
        {
            using var image = Noise<Rgb48>();
            var (first, second) = (Path.Join(folder.FullName, "first.wvl"), Path.Join(folder.FullName, "second.WVL"));
            image.Save(first);
            await image.SaveAsync(second);
            Assert.Equal(await File.ReadAllBytesAsync(first), await File.ReadAllBytesAsync(second));

            string misnamed = Path.ChangeExtension(first, "png");
            File.Move(first, misnamed);
            using var loaded = await Image.LoadAsync<Rgb48>(Registered, misnamed);
            Assert.Equal(Bytes(image), Bytes(loaded));
            var (info, format) = await Image.IdentifyWithFormatAsync(Registered, misnamed);
            Assert.Equal((67, 41, 48, WaveletFormat.Instance), (info.Width, info.Height, info.PixelType.BitsPerPixel, format));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Fact]
    public async Task Async_calls_do_no_blocking_input_or_output_and_can_be_cancelled()
    {
        using var image = Noise<Rgba32>();
        using var content = new MemoryStream();
        await image.SaveAsync(new AsyncOnlyStream(content), Lossless);
        content.Position = 0;
        using var loaded = await Image.LoadAsync<Rgba32>(Registered, new AsyncOnlyStream(content));
        Assert.Equal(Bytes(image), Bytes(loaded));

        var cancelled = new CancellationToken(canceled: true);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => image.SaveAsync(Stream.Null, Lossless, cancelled));
        content.Position = 0;
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Image.LoadAsync(Registered, content, cancelled));
    }

    [Fact]
    public void Metadata_travels_unless_it_is_skipped()
    {
        using var image = Noise<Rgb24>();
        var given = image.Metadata;
        given.IccProfile = new IccProfile([.. Enumerable.Range(0, 200).Select(value => (byte)value)]);
        given.XmpProfile = new XmpProfile("<x/>"u8.ToArray());
        (given.ExifProfile, given.IptcProfile) = (new ExifProfile(), new IptcProfile());
        given.ExifProfile.SetValue(ExifTag.Orientation, (ushort)6);
        given.IptcProfile.SetValue(IptcTag.City, "Bern");
        (given.HorizontalResolution, given.VerticalResolution, given.ResolutionUnits) = (120, 60, PixelResolutionUnit.PixelsPerCentimeter);
        given.GetPngMetadata().Gamma = 0.45455f;
        given.GetFormatMetadata(WaveletFormat.Instance).Extras = ImageMetadata.None.Extras.Add("note", "hello"u8.ToArray());

        byte[] file = Save(image, Lossless);
        using var loaded = Image.Load(Registered, file);
        using var clone = loaded.Clone(_ => { });
        foreach (var back in new[] { clone.Metadata, Image.Identify(Registered, file, out _).Metadata })
        {
            Assert.Equal(given.IccProfile.ToByteArray(), back.IccProfile.ToByteArray());
            Assert.Equal("<x/>"u8.ToArray(), back.XmpProfile.ToByteArray());
            Assert.Equal(6, back.ExifProfile.GetValue(ExifTag.Orientation).Value);
            Assert.Equal("Bern", back.IptcProfile.GetValues(IptcTag.City).Single().Value);
            Assert.Equal((120, 60, PixelResolutionUnit.PixelsPerCentimeter), (back.HorizontalResolution, back.VerticalResolution, back.ResolutionUnits));
            Assert.Equal(0.45455f, back.GetPngMetadata().Gamma);
            Assert.Equal("hello"u8.ToArray(), Assert.Single(back.GetFormatMetadata(WaveletFormat.Instance).Extras).Value.ToArray());
        }

        using var bare = Noise<Rgb24>();
        Assert.Equal(Save(bare, new()), Save(image, new() { SkipMetadata = true }));
    }

    [Fact]
    public void Options_give_the_same_bytes_as_the_core()
    {
        using var image = Noise<Rgb24>();
        var options = new EncodeOptions { Target = Target.Bytes(1500), Effort = Effort.Fast };
        Assert.Equal(Wavelet.Encode(new PixelView(Bytes(image), 67, 41, PixelLayout.Rgb8), options), Save(image, new(options)));
    }

    [Fact]
    public void A_decoder_can_reduce_and_crop()
    {
        using var image = Noise<Rgb24>();
        byte[] file = Save(image, Lossless);
        using var thumbnail = Image.Load(file, new WaveletDecoder(new() { Reduce = 2 }));
        Assert.Equal((17, 11), (thumbnail.Width, thumbnail.Height));
        Assert.Equal(67, thumbnail.Metadata.GetFormatMetadata(WaveletFormat.Instance).File.Image.Width);

        using var tile = Image.Load<Rgb24>(file, new WaveletDecoder(new() { Region = new(5, 7, 40, 30) }));
        image.Mutate(context => context.Crop(new Rectangle(5, 7, 40, 30)));
        Assert.Equal(Bytes(image), Bytes(tile));
    }

    [Fact]
    public void Twelve_bits_are_scaled_to_the_pixel_type()
    {
        var deep = PixelView.From<ushort>(new ushort[] { 0, 1365, 4095 }, 3, 1, PixelLayout.Gray16 with { MaxValue = 4095 });
        using var image = Assert.IsType<Image<L16>>(Image.Load(Registered, Wavelet.Encode(deep, new() { Target = Target.Lossless })));
        Assert.Equal([0, 21845, 65535], Enumerable.Range(0, 3).Select(x => (int)image[x, 0].PackedValue));
    }

    [Fact]
    public void A_cut_file_is_bad_content_unless_partial_decoding_is_allowed()
    {
        using var image = Noise<Rgb24>();
        byte[] cut = Save(image, Lossless)[..^100];
        Assert.IsType<TruncatedFileException>(Assert.Throws<InvalidImageContentException>(() => Image.Load(Registered, cut)).InnerException);
        using var rest = Image.Load(cut, new WaveletDecoder(new() { AllowPartial = true }));
        Assert.NotEmpty(rest.Metadata.GetFormatMetadata(WaveletFormat.Instance).Losses);
    }

    [Fact]
    public void Limits_apply_to_every_load_of_a_configuration()
    {
        using var image = Noise<L8>();
        var strict = new Configuration(new WaveletConfigurationModule { Decoder = new(new() { Limits = new() { MaxPixels = 100 } }) });
        Assert.IsType<LimitExceededException>(Assert.Throws<InvalidImageContentException>(() => Image.Load(strict, Save(image, Lossless))).InnerException);
    }

    [Fact]
    public void What_would_be_lost_is_refused()
    {
        using var floats = new Image<RgbaVector>(2, 2);
        Assert.Throws<NotSupportedException>(() => Save(floats, Lossless));
        using var animation = Noise<L8>();
        animation.Frames.CreateFrame();
        Assert.Throws<NotSupportedException>(() => Save(animation, Lossless));
        Assert.Throws<NotSupportedException>(() => Image.Load(Registered, Wavelet.Encode(new PixelView(new byte[5], 1, 1, new(5, SampleType.Unsigned8)))));
    }

    private static void RoundTrip<TPixel, TNatural>()
        where TPixel : unmanaged, IPixel<TPixel>
        where TNatural : unmanaged, IPixel<TNatural>
    {
        using var image = Noise<TPixel>();
        byte[] file = Save(image, Lossless);
        using var natural = Assert.IsType<Image<TNatural>>(Image.Load(Registered, file));
        using var same = Image.Load<TPixel>(Registered, file);
        Assert.True(Bytes(image).SequenceEqual(Bytes(same)), typeof(TPixel).Name);
    }

    private static Image<TPixel> Noise<TPixel>()
        where TPixel : unmanaged, IPixel<TPixel>
    {
        byte[] bytes = new byte[67 * 41 * Unsafe.SizeOf<TPixel>()];
        new Random(3).NextBytes(bytes);
        return Image.LoadPixelData<TPixel>(Registered, bytes, 67, 41);
    }

    private static byte[] Bytes<TPixel>(Image<TPixel> image)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        byte[] bytes = new byte[image.Width * image.Height * Unsafe.SizeOf<TPixel>()];
        image.CopyPixelDataTo(bytes);
        return bytes;
    }

    private static byte[] Save(Image image, WaveletEncoder encoder)
    {
        using var file = new MemoryStream();
        image.Save(file, encoder);
        return file.ToArray();
    }
}
