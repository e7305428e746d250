namespace WaveletCodec.Coders;

/// <summary>The tiles that hold pixels rather than coefficients. They lie over the wavelet's picture, if there is one (format, section 3).</summary>
internal sealed record PixelCoding
{
    public const int LeastTileShift = 4, LargestTileShift = 12;

    /// <summary>The effort that the encoder was given. A decoder does not need it, since each chunk names its model.</summary>
    public required Effort Effort { get; init; }

    /// <summary>The side of the predicted tiles, as a power of two, or null if there are none.</summary>
    public int? PredictedShift { get; init; }

    /// <summary>The same for the graphics tiles.</summary>
    public int? GraphicsShift { get; init; }

    /// <summary>The same for the tiles that mark missing samples in the wavelet's picture.</summary>
    public int? MissingShift { get; init; }

    /// <summary>The most by which any sample is off, or null if the file promises nothing.</summary>
    public double? Bound { get; init; }
}
