namespace WaveletCodec.ImageSharp;

/// <summary>Registers <c>.wvl</c> and JPEG 2000 with ImageSharp, so that loading knows them by content and saving by extension.</summary>
/// <example><c>Configuration.Default.Configure(new WaveletConfigurationModule());</c></example>
public sealed class WaveletConfigurationModule : IConfigurationModule
{
    private static readonly IImageFormatDetector[] Detectors = [new Detector(), new Jpeg2000Detector()];

    /// <summary>What saves an image where no encoder is named. Quality 75 by default. Its options hold for JPEG 2000 too.</summary>
    public WaveletEncoder Encoder { get; init; } = new();

    /// <summary>What loads an image where no decoder is named. Set its limits here for files from strangers.</summary>
    public WaveletDecoder Decoder { get; init; } = new();

    /// <summary>Adds the formats to a configuration. Doing so again replaces the encoder and the decoder.</summary>
    /// <param name="configuration">The configuration to extend.</param>
    public void Configure(Configuration configuration)
    {
        ArgumentNullException.ThrowIfNull(configuration);
        var formats = configuration.ImageFormatsManager;
        formats.SetEncoder(WaveletFormat.Instance, Encoder.For(null));
        formats.SetDecoder(WaveletFormat.Instance, Decoder);
        foreach (var format in new[] { Jpeg2000ImageFormat.Jp2, Jpeg2000ImageFormat.J2k, Jpeg2000ImageFormat.Jph, Jpeg2000ImageFormat.Jhc })
        {
            formats.SetEncoder(format, Encoder.For(format.Kind));
            formats.SetDecoder(format, Decoder);
        }

        Array.ForEach(Detectors, formats.AddImageFormatDetector);
    }

    private sealed class Detector : IImageFormatDetector
    {
        public int HeaderSize => 4;

        public IImageFormat? DetectFormat(ReadOnlySpan<byte> header) => Wavelet.HasSignature(header) ? WaveletFormat.Instance : null;
    }

    // A container names its brand at byte 20. A bare codestream announces Part 15 in its capabilities, at byte 6.
    private sealed class Jpeg2000Detector : IImageFormatDetector
    {
        public int HeaderSize => 24;

        public IImageFormat? DetectFormat(ReadOnlySpan<byte> header) =>
            header.Length < HeaderSize || !Jpeg2000Codec.HasSignature(header) ? null
            : header[0] == 0xFF ? ((header[6] & 0x40) == 0 ? Jpeg2000ImageFormat.J2k : Jpeg2000ImageFormat.Jhc)
            : header[20..].StartsWith("jph "u8) ? Jpeg2000ImageFormat.Jph
            : Jpeg2000ImageFormat.Jp2;
    }
}
