namespace WaveletCodec;

/// <summary>The ways in which a file's picture is coded. One file may use several.</summary>
[Flags]
public enum CodingMethods
{
    /// <summary>No method.</summary>
    None = 0,

    /// <summary>A transform of the full-size picture.</summary>
    Wavelet = 1,

    /// <summary>Samples predicted from their neighbours, for photographs and measurements that are exact or within a bound.</summary>
    PredictedPixels = 2,

    /// <summary>Whole colours remembered by their surroundings, for text and drawings.</summary>
    Graphics = 4,

    /// <summary>A small wavelet picture in front, for thumbnails and cut files.</summary>
    Preview = 8,
}
