namespace WaveletCodec;

/// <summary>What a <c>.wvl</c> file holds and how it was coded.</summary>
public sealed class WaveletFileInfo
{
    internal WaveletFileInfo(ImageInfo image, FilterBank? filter, IReadOnlyList<long> bytesPerLevel) =>
        (Image, Filter, BytesPerLevel) = (image, filter, bytesPerLevel);

    /// <summary>The full-size image.</summary>
    public ImageInfo Image { get; }

    /// <summary>The version of the file format.</summary>
    public int FormatVersion { get; internal init; }

    /// <summary>The whole file's size in bytes, or in a file of several pages this page's.</summary>
    public long Length { get; internal init; }

    /// <summary>How many bytes of earlier pages were passed to reach this one. From there on, the bytes are a file that begins with this page.</summary>
    public long Offset { get; internal init; }

    /// <summary>Whether another page follows. See <see cref="WaveletPages"/>.</summary>
    public bool HasNextPage { get; internal init; }

    /// <summary>Whether decoding gives back every sample exactly.</summary>
    public bool IsLossless => MaxError == 0;

    /// <summary>The most by which any decoded sample is off, or null if the file makes no such promise.</summary>
    public double? MaxError { get; internal init; }

    /// <summary>How the picture is coded. <see cref="Transform"/>, <see cref="Filter"/> and <see cref="Levels"/> describe its wavelet part or its preview.</summary>
    public CodingMethods Methods { get; internal init; }

    /// <summary>The effort whose model the file names.</summary>
    public Effort Effort { get; internal init; }

    /// <summary>The decomposition.</summary>
    public Transform Transform { get; internal init; }

    /// <summary>The filter bank, or null for the pyramid.</summary>
    public FilterBank? Filter { get; }

    /// <summary>The number of decomposition levels, which is 0 for a file with neither a wavelet part nor a preview.</summary>
    public int Levels { get; internal init; }

    /// <summary>
    /// Coded bytes by level, finest first. The last entry holds all remaining coarse levels, which share their chunks.
    /// Predicted pixels and graphics count toward the first.
    /// </summary>
    public IReadOnlyList<long> BytesPerLevel { get; }
}
