namespace WaveletCodec.Files.Support;

/// <summary>An output that can use the knowledge that at least so many bytes will come.</summary>
internal interface IReservingStream
{
    void Reserve(long bytes);
}
