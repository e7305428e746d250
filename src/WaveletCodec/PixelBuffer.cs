namespace WaveletCodec;

/// <summary>Memory of the caller's that a decoder fills with pixels.</summary>
/// <remarks>
/// The layout may differ from the file's: grey is repeated into RGB, missing alpha is opaque, and samples are
/// scaled to the layout's range. A layout that would drop a channel is refused, unless <see cref="DroppingChannels"/> allows that. Floats and 32-bit samples only change their order.
/// </remarks>
public sealed class PixelBuffer
{
    /// <summary>Describes where pixels go, top row first unless the layout says otherwise. Padding between rows is left as it is.</summary>
    /// <param name="pixels">The memory to fill.</param>
    /// <param name="width">Pixels per row.</param>
    /// <param name="height">Number of rows.</param>
    /// <param name="layout">What a pixel holds.</param>
    /// <param name="stride">Bytes from one row to the next, or 0 for rows without padding.</param>
    /// <exception cref="ArgumentException">The memory or the stride is too small for the size.</exception>
    public PixelBuffer(Memory<byte> pixels, int width, int height, PixelLayout layout, int stride = 0)
    {
        View = new PixelView(pixels, width, height, layout, stride);
        Pixels = pixels;
    }

    /// <summary>The same memory, to read or to encode.</summary>
    public PixelView View { get; }

    internal Memory<byte> Pixels { get; }

    internal bool MayDropChannels { get; private init; }

    /// <summary>Describes an array of samples or pixel structs, such as <see cref="ushort"/>, as the place for pixels.</summary>
    /// <typeparam name="T">The element type.</typeparam>
    /// <param name="pixels">The memory to fill.</param>
    /// <param name="width">Pixels per row.</param>
    /// <param name="height">Number of rows.</param>
    /// <param name="layout">What a pixel holds.</param>
    /// <param name="stride">Bytes, not elements, from one row to the next, or 0 for rows without padding.</param>
    public static PixelBuffer From<T>(Memory<T> pixels, int width, int height, PixelLayout layout, int stride = 0)
        where T : unmanaged =>
        new(new ByteMemory<T>(pixels).Memory, width, height, layout, stride);

    /// <summary>Describes native memory, such as that of a locked bitmap, as the place for pixels.</summary>
    /// <param name="address">The lowest address of the pixels. The memory must stay in place for as long as the result is used.</param>
    /// <param name="width">Pixels per row.</param>
    /// <param name="height">Number of rows.</param>
    /// <param name="layout">What a pixel holds.</param>
    /// <param name="stride">Bytes from one row to the next, or 0 for rows without padding.</param>
    public static PixelBuffer FromAddress(nint address, int width, int height, PixelLayout layout, int stride = 0) =>
        new(AddressMemory.OfImage(address, width, height, layout, stride), width, height, layout, stride);

    /// <summary>The same memory, for a layout that may lack the file's alpha, which is then ignored, or its colour, which becomes grey.</summary>
    public PixelBuffer DroppingChannels() => new(Pixels, View.Width, View.Height, View.Layout, View.Stride) { MayDropChannels = true };
}
