namespace WaveletCodec.Support;

/// <summary>A step of the decoder. It makes rows from top to bottom when asked, and keeps only the latest.</summary>
internal interface IRowStage
{
    /// <summary>One plane per channel.</summary>
    Plane[] Output { get; }

    /// <summary>Makes the rows above <paramref name="end"/>, at most as many new ones as the stage was built for.</summary>
    void MakeRows(int end);
}
