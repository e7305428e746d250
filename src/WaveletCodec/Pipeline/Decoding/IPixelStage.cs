namespace WaveletCodec.Pipeline.Decoding;

/// <summary>A step of the decoder that makes whole samples of an area, from top to bottom.</summary>
internal interface IPixelStage : IDisposable
{
    /// <summary>Fills a buffer with the next rows. It is as wide as the area, interleaved and in RGB order, and no taller than what is left.</summary>
    void Read(PixelBuffer rows);
}
