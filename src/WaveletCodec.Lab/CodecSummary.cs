namespace WaveletCodec.Lab;

/// <summary>A codec beside the anchor. Deltas are taken per image and then averaged; they are null where no image has one.</summary>
public sealed class CodecSummary
{
    internal CodecSummary(string name) => Name = name;

    /// <summary>The codec's <see cref="Codec.Name"/>.</summary>
    public string Name { get; }

    /// <summary>How many images <see cref="BdRate"/>, or in a lossless sweep <see cref="LosslessRatio"/>, is the mean of.</summary>
    public int Images { get; internal init; }

    /// <summary>The change of size at equal PSNR, in percent.</summary>
    public double? BdRate { get; internal init; }

    /// <summary>The change of PSNR at equal size, in decibels.</summary>
    public double? BdPsnr { get; internal init; }

    /// <summary>The change of size at equal SSIM, in percent.</summary>
    public double? BdRateSsim { get; internal init; }

    /// <summary>The change of size at equal MS-SSIM, in percent.</summary>
    public double? BdRateMsSsim { get; internal init; }

    /// <summary>The change of size at equal SSIMULACRA 2, in percent.</summary>
    public double? BdRateSsimulacra2 { get; internal init; }

    /// <summary>In a lossless sweep, the geometric mean of its files' sizes over the anchor's.</summary>
    public double? LosslessRatio { get; internal init; }

    /// <summary>Megapixels a second on one thread, over all its encodes. Another codec's time includes the start of its process.</summary>
    public double? EncodeSpeed { get; internal init; }

    /// <summary>As <see cref="EncodeSpeed"/>, over all its decodes.</summary>
    public double? DecodeSpeed { get; internal init; }

    /// <summary>Transform coefficients per sample, for this library's codecs: 1 for a wavelet, about 4/3 for the pyramid.</summary>
    public double? Redundancy { get; internal init; }
}
