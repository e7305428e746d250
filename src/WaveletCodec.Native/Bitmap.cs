namespace WaveletCodec.Native;

/// <summary>A caller's pixels, whose bounds have been checked. They may pass the 2 GiB of one view, and then go in strips.</summary>
internal sealed unsafe class Bitmap
{
    private readonly NativeImage image;
    private readonly int rowBytes, stride;

    private Bitmap(NativeImage image)
    {
        ArgumentNullException.ThrowIfNull(image.Pixels, "pixels");
        PixelLayout layout = image.ToLayout();
        int sampleBytes = layout.IsPlanar ? layout.BytesPerSample : layout.BytesPerPixel;
        Info = new(Argument.InRange(image.Width, 1, int.MaxValue / sampleBytes, "The width"), Argument.InRange(image.Height, 1, int.MaxValue, "The height"), layout);
        (this.image, rowBytes) = (image, image.Width * sampleBytes);
        stride = image.Stride == 0 ? rowBytes : (int)Argument.InRange<nuint>(image.Stride, (nuint)rowBytes, int.MaxValue, "The stride");
        if (Bytes > image.Size)
        {
            throw new ArgumentException($"{image.Width}x{image.Height} pixels take {Bytes} bytes, but the buffer's size is {image.Size}.");
        }

        if (!FitsOneView && layout.IsPlanar)
        {
            throw new ArgumentException($"Planes may take 2 GiB at most, but these take {Bytes} bytes. Interleave them.");
        }
    }

    public ImageInfo Info { get; }

    public bool FitsOneView => Bytes <= int.MaxValue;

    /// <summary>All the pixels, if they fit, with their metadata.</summary>
    public PixelView View => new(Rows(0, Info.Height).View.Pixels, Info.Width, Info.Height, Info.Layout, stride) { Metadata = image.ToMetadata() };

    /// <summary>What <see cref="CopyRows"/> gives.</summary>
    public ImageInfo Copied => Info with { Layout = Info.Layout with { IsBottomUp = false }, Metadata = image.ToMetadata() };

    private Int128 Bytes => PixelView.BytesSpanned(Info.Width, Info.Height, Info.Layout, stride);

    public static Bitmap Of(NativeImage* image)
    {
        ArgumentNullException.ThrowIfNull(image);
        return new(Growing.Read(image));
    }

    public void CopyRows(int firstRow, int rowCount, Span<byte> destination)
    {
        for (int row = 0; row < rowCount; row++)
        {
            new Span<byte>(Start(firstRow + row, 1), rowBytes).CopyTo(destination[(row * rowBytes)..]);
        }
    }

    /// <summary>Has a decoder fill the pixels from the top.</summary>
    public void Fill(ImageInfo decoded, Action<PixelBuffer> readRows)
    {
        if ((decoded.Width, decoded.Height) != (Info.Width, Info.Height))
        {
            throw new ArgumentException($"The image is {decoded.Width}x{decoded.Height}, but the buffer is {Info.Width}x{Info.Height}.");
        }

        for (int top = 0, count; top < Info.Height; top += count)
        {
            count = FitsOneView ? Info.Height : Math.Min(int.MaxValue / stride, Info.Height - top);
            PixelBuffer rows = Rows(top, count);
            readRows(image.Has(ImageTraits.DropChannels) ? rows.DroppingChannels() : rows);
        }
    }

    private byte* Start(int top, int count) => image.Pixels + ((long)stride * (Info.Layout.IsBottomUp ? Info.Height - top - count : top));

    private PixelBuffer Rows(int top, int count) => PixelBuffer.FromAddress((nint)Start(top, count), Info.Width, count, Info.Layout, stride);
}
