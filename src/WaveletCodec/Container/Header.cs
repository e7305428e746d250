using WaveletCodec.Coders.Wavelets;

namespace WaveletCodec.Container;

/// <summary>Everything that a file says about its image and how that was coded (format, section 2).</summary>
internal sealed record Header(WaveletCoding Wavelet)
{
    public const int LatestVersion = 2;

    /// <summary>The earliest version of the format that can hold this file, so that the most builds open it.</summary>
    public int Version => Wavelet.SeparateLevels == HeaderFormat.UsualSeparateLevels ? Models.VersionOf(Wavelet.Model) : 2;

    public ImageInfo Image => new(Wavelet.Width, Wavelet.Height, Wavelet.Layout);
}
