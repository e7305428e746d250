namespace WaveletCodec.ImageSharp;

/// <summary>Registers <c>.wvl</c> with ImageSharp, so that loading knows it by content and saving by extension.</summary>
/// <example><c>Configuration.Default.Configure(new WaveletConfigurationModule());</c></example>
public sealed class WaveletConfigurationModule : IConfigurationModule
{
    private static readonly Detector SignatureDetector = new();

    /// <summary>What saves an image where no encoder is named. Quality 75 by default.</summary>
    public WaveletEncoder Encoder { get; init; } = new();

    /// <summary>What loads an image where no decoder is named. Set its limits here for files from strangers.</summary>
    public WaveletDecoder Decoder { get; init; } = new();

    /// <summary>Adds the format to a configuration. Doing so again replaces the encoder and the decoder.</summary>
    /// <param name="configuration">The configuration to extend.</param>
    public void Configure(Configuration configuration)
    {
        ArgumentNullException.ThrowIfNull(configuration);
        configuration.ImageFormatsManager.SetEncoder(WaveletFormat.Instance, Encoder);
        configuration.ImageFormatsManager.SetDecoder(WaveletFormat.Instance, Decoder);
        configuration.ImageFormatsManager.AddImageFormatDetector(SignatureDetector);
    }

    private sealed class Detector : IImageFormatDetector
    {
        public int HeaderSize => 4;

        public IImageFormat? DetectFormat(ReadOnlySpan<byte> header) => Wavelet.HasSignature(header) ? WaveletFormat.Instance : null;
    }
}
