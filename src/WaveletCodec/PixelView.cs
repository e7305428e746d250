using System.Runtime.InteropServices;

namespace WaveletCodec;

/// <summary>Pixels to read, in memory that the caller owns. Nothing is copied.</summary>
public sealed class PixelView
{
    /// <summary>Views bytes as an image, top row first unless the layout says otherwise.</summary>
    /// <param name="pixels">The samples.</param>
    /// <param name="width">Pixels per row.</param>
    /// <param name="height">Number of rows.</param>
    /// <param name="layout">What a pixel holds.</param>
    /// <param name="stride">Bytes from one row to the next, or 0 for rows without padding.</param>
    /// <exception cref="ArgumentException">The memory or the stride is too small for the size.</exception>
    public PixelView(ReadOnlyMemory<byte> pixels, int width, int height, PixelLayout layout, int stride = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        ArgumentNullException.ThrowIfNull(layout);
        long rowBytes = RowBytes(width, layout);
        if (stride != 0 && stride < rowBytes)
        {
            throw new ArgumentException($"A row takes {rowBytes} bytes, but the stride is {stride}.", nameof(stride));
        }

        Int128 needed = BytesSpanned(width, height, layout, stride);
        if (needed > pixels.Length)
        {
            throw new ArgumentException($"{width}x{height} pixels take {needed} bytes, but the memory has {pixels.Length}.", nameof(pixels));
        }

        (Pixels, Width, Height, Layout, Stride) = (pixels, width, height, layout, Math.Max(stride, (int)rowBytes));
    }

    /// <summary>The samples, as bytes.</summary>
    public ReadOnlyMemory<byte> Pixels { get; }

    /// <summary>Pixels per row.</summary>
    public int Width { get; }

    /// <summary>Number of rows.</summary>
    public int Height { get; }

    /// <summary>What a pixel holds.</summary>
    public PixelLayout Layout { get; }

    /// <summary>Bytes from one row to the next.</summary>
    public int Stride { get; }

    /// <summary>The profile, EXIF and such that are stored with the pixels.</summary>
    public ImageMetadata Metadata { get; init => field = Argument.NotNull(value, nameof(Metadata)); } = ImageMetadata.None;

    /// <summary>Views an array of samples or pixel structs, such as <see cref="ushort"/>, as an image.</summary>
    /// <typeparam name="T">The element type.</typeparam>
    /// <param name="pixels">The samples.</param>
    /// <param name="width">Pixels per row.</param>
    /// <param name="height">Number of rows.</param>
    /// <param name="layout">What a pixel holds.</param>
    /// <param name="stride">Bytes, not elements, from one row to the next, or 0 for rows without padding.</param>
    public static PixelView From<T>(ReadOnlyMemory<T> pixels, int width, int height, PixelLayout layout, int stride = 0)
        where T : unmanaged =>
        new(new ByteMemory<T>(MemoryMarshal.AsMemory(pixels)).Memory, width, height, layout, stride);

    /// <summary>Views native memory, such as that of a locked bitmap, as an image.</summary>
    /// <param name="address">The lowest address of the pixels. The memory must stay in place for as long as the result is used.</param>
    /// <param name="width">Pixels per row.</param>
    /// <param name="height">Number of rows.</param>
    /// <param name="layout">What a pixel holds.</param>
    /// <param name="stride">Bytes from one row to the next, or 0 for rows without padding.</param>
    public static PixelView FromAddress(nint address, int width, int height, PixelLayout layout, int stride = 0) =>
        new(AddressMemory.OfImage(address, width, height, layout, stride), width, height, layout, stride);

    internal static Int128 BytesSpanned(int width, int height, PixelLayout layout, int stride) =>
        ((((Int128)height * (layout.IsPlanar ? layout.Channels : 1)) - 1) * Math.Max(stride, RowBytes(width, layout))) + RowBytes(width, layout);

    private static long RowBytes(int width, PixelLayout layout) => (long)width * (layout.IsPlanar ? layout.BytesPerSample : layout.BytesPerPixel);
}
