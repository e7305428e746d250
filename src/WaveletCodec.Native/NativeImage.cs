namespace WaveletCodec.Native;

/// <summary><c>wavelet_image</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct NativeImage
{
    public nuint StructSize;
    public byte* Pixels;
    public nuint Size, Stride;
    public int Width, Height, Channels;
    public SampleType SampleType;
    public int Range;
    public ImageTraits Flags;
    public double NoData, DpiX, DpiY;
    public NativeBytes IccProfile, Exif, Xmp;

    /// <summary>Only what departs from a default is set, so that a caller may change the channels or the sample type alone.</summary>
    public static NativeImage Describing(ImageInfo image)
    {
        var (width, height, layout) = image;
        var usual = new PixelLayout(layout.Channels, layout.SampleType);
        Resolution resolution = image.Metadata.Resolution ?? default;
        double unitsPerInch = resolution.Unit switch { ResolutionUnit.Inch => 1, ResolutionUnit.Centimeter => 2.54, ResolutionUnit.Meter => 0.0254, _ => 0 };
        return new()
        {
            Size = checked((nuint)((long)width * height * layout.BytesPerPixel)),
            Width = width,
            Height = height,
            Channels = layout.Channels,
            SampleType = layout.SampleType,
            Range = layout.MaxValue == usual.MaxValue ? 0 : layout.Range,
            Flags = (layout.HasAlpha == usual.HasAlpha ? ImageTraits.None : layout.HasAlpha ? ImageTraits.Alpha : ImageTraits.NoAlpha)
                | (layout.NoData is null ? ImageTraits.None : ImageTraits.HasNoData),
            NoData = layout.NoData ?? 0,
            DpiX = resolution.Horizontal * unitsPerInch,
            DpiY = resolution.Vertical * unitsPerInch,
        };
    }

    public readonly bool Has(ImageTraits trait) => (Flags & trait) == trait;

    public readonly PixelLayout ToLayout()
    {
        if ((Flags & ~ImageTraits.All) != 0 || Has(ImageTraits.Alpha | ImageTraits.NoAlpha) || Has(ImageTraits.Alpha | ImageTraits.Padding))
        {
            throw new ArgumentException($"The flags {(uint)Flags} conflict, or this version of the library does not know one of them.");
        }

        var usual = new PixelLayout(Argument.InRange(Channels, 1, PixelLayout.MostChannels, "The channel count"), SampleType);
        return usual with
        {
            MaxValue = Range == 0 ? usual.MaxValue : MaxValue(usual),
            HasAlpha = Has(ImageTraits.Alpha) || (usual.HasAlpha && !Has(ImageTraits.NoAlpha)),
            HasPadding = Has(ImageTraits.Padding),
            IsBgr = Has(ImageTraits.Bgr),
            IsPremultiplied = Has(ImageTraits.Premultiplied),
            IsBottomUp = Has(ImageTraits.BottomUp),
            IsPlanar = Has(ImageTraits.Planar),
            NoData = Has(ImageTraits.HasNoData) ? NoData : null,
        };
    }

    public readonly ImageMetadata ToMetadata() => new()
    {
        IccProfile = IccProfile.AsMemory("icc_profile"),
        Exif = Exif.AsMemory("exif"),
        Xmp = Xmp.AsMemory("xmp"),
        Resolution = (DpiX, DpiY) == (0, 0) ? null : new(Argument.InRange(DpiX, 1e-9, 1e9, "dpi_x"), Argument.InRange(DpiY, 1e-9, 1e9, "dpi_y"), ResolutionUnit.Inch),
    };

    private readonly int MaxValue(PixelLayout usual) =>
        usual.IsWide ? throw new ArgumentException("Floats and 32-bit samples declare no range.")
        : !usual.IsSigned ? Argument.InRange(Range, 1, usual.Range, "The range")
        : Argument.InRange(Range, 1, usual.Range, "The range") % 2 == 1 ? Range / 2
        : throw new ArgumentException($"Signed samples run from -n - 1 to n, so their range cannot be {Range}.");
}

/// <summary><c>wavelet_info</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct NativeInfo
{
    public nuint StructSize, NextPage;
    public int Width, Height;
    public Format Format;
    public int IsCmyk;
    public double MaxError;
}
