namespace WaveletCodec;
#pragma warning disable CS1591, CA1822
// The bodies follow with the pipeline.
public static class Wavelet
{
    public static byte[] Encode(PixelView image, EncodeOptions? options = null, CancellationToken cancellation = default) => throw new NotImplementedException();
    public static WaveletFileInfo Encode(PixelView image, Stream output, EncodeOptions? options = null, CancellationToken cancellation = default) => throw new NotImplementedException();
    public static WaveletFileInfo Encode(ImageInfo image, RowSource rows, Stream output, EncodeOptions? options = null, CancellationToken cancellation = default) => throw new NotImplementedException();
    public static Task<WaveletFileInfo> EncodeAsync(PixelView image, Stream output, EncodeOptions? options = null, CancellationToken cancellation = default) => throw new NotImplementedException();
    public static bool HasSignature(ReadOnlySpan<byte> firstBytes) => throw new NotImplementedException(); // needs 4 bytes
    public static WaveletFileInfo Identify(ReadOnlyMemory<byte> file, Limits? limits = null) => throw new NotImplementedException();
    public static WaveletFileInfo Identify(Stream input, Limits? limits = null) => throw new NotImplementedException();
    public static Task<WaveletFileInfo> IdentifyAsync(Stream input, Limits? limits = null, CancellationToken cancellation = default) => throw new NotImplementedException();
    public static DecodedImage Decode(ReadOnlyMemory<byte> file, DecodeOptions? options = null, CancellationToken cancellation = default) => throw new NotImplementedException();
    public static DecodedImage Decode(Stream input, DecodeOptions? options = null, CancellationToken cancellation = default) => throw new NotImplementedException();
    public static Task<DecodedImage> DecodeAsync(Stream input, DecodeOptions? options = null, CancellationToken cancellation = default) => throw new NotImplementedException();
    public static IReadOnlyList<Loss> DecodeInto(Stream input, PixelBuffer destination, DecodeOptions? options = null, CancellationToken cancellation = default) => throw new NotImplementedException();
}

public sealed class DecodedImage : IDisposable
{
    public PixelView View => throw new NotImplementedException(); // interleaved, no padding, with Metadata
    public IReadOnlyList<Loss> Losses => throw new NotImplementedException();
    public void Dispose() { }
}

public sealed class WaveletWriter : IDisposable
{
    // With a size or PSNR target the rows wait in a temporary file.
    public WaveletWriter(Stream output, ImageInfo image, EncodeOptions? options = null) => throw new NotImplementedException();
    public void WriteRows(PixelView rows, CancellationToken cancellation = default) => throw new NotImplementedException();
    // Nothing reaches the stream before Complete.
    public WaveletFileInfo Complete(CancellationToken cancellation = default) => throw new NotImplementedException();
    public Task<WaveletFileInfo> CompleteAsync(CancellationToken cancellation = default) => throw new NotImplementedException();
    public void Dispose() { }
}

public sealed class WaveletReader : IDisposable
{
    public WaveletReader(Stream input, DecodeOptions? options = null) => throw new NotImplementedException();
    // Reads every chunk that is needed, so that ReadRows does no I/O.
    public static Task<WaveletReader> OpenAsync(Stream input, DecodeOptions? options = null, CancellationToken cancellation = default) => throw new NotImplementedException();
    public WaveletFileInfo File => throw new NotImplementedException();
    public ImageInfo Image => throw new NotImplementedException(); // after Reduce and Region
    public IReadOnlyList<Loss> Losses => throw new NotImplementedException();
    // Fills the buffer from its top with the next rows; returns how many, 0 at the end.
    public int ReadRows(PixelBuffer rows, CancellationToken cancellation = default) => throw new NotImplementedException();
    public void Dispose() { }
}
