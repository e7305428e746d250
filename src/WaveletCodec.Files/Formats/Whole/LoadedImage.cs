using Codecs = Sdcb.SimdCodecs.Abstractions;

namespace WaveletCodec.Files.Formats.Whole;

/// <summary>An image as the library decoded it, on its way back to the channels and depth that its file really has.</summary>
internal sealed class LoadedImage(Memory<byte> pixels, int width, int height, PixelLayout layout, Codecs.ImageMetadata blocks, Resolution? resolution)
{
    public PixelLayout Layout { get; private set; } = layout;

    public ImageMetadata Metadata { get; set; } = new()
    {
        IccProfile = blocks.Icc.ToArray(),
        Exif = blocks.Exif.ToArray(),
        Xmp = blocks.Xmp.ToArray(),
        Resolution = resolution,
    };

    public static LoadedImage From(Codecs.IDecodedImage decoded, Codecs.Resolution? resolution)
    {
        var layout = new PixelLayout(decoded.Channels, decoded.SampleFormat == Codecs.SampleFormat.UInt8 ? SampleType.Unsigned8 : SampleType.Unsigned16);
        return new(decoded.Pixels.ToArray(), decoded.Width, decoded.Height, layout, decoded.Metadata, resolution is { } given ? Translate(given) : null);
    }

    public ImageSource ToSource() => new WholeImageSource(new(pixels, width, height, Layout) { Metadata = Metadata });

    /// <summary>For palettes and formats without grey: equal colours become one channel, and alpha that is opaque throughout goes.</summary>
    public void DropUnusedChannels()
    {
        if (Layout is not { BytesPerSample: 1, ColorCount: 3 })
        {
            return;
        }

        bool hasColor = Metadata.NeedsColor, hasAlpha = false;
        var samples = pixels.Span;
        for (int at = 0, channels = Layout.Channels; at < samples.Length && !(hasColor && hasAlpha == (channels == 4)); at += channels)
        {
            hasColor |= samples[at] != samples[at + 1] || samples[at] != samples[at + 2];
            hasAlpha |= channels == 4 && samples[at + 3] != byte.MaxValue;
        }

        var kept = new PixelLayout((hasColor ? 3 : 1) + (hasAlpha ? 1 : 0), SampleType.Unsigned8);
        if (kept != Layout)
        {
            Samples.KeepChannels(samples, Layout, kept.ColorCount, hasAlpha, samples);
            (pixels, Layout) = (pixels[..(width * height * kept.Channels)], kept);
        }
    }

    /// <summary>Undoes the library's stretching of samples of, say, 4 or 12 bits to the whole of 8 or 16.</summary>
    public void RestoreDepth(int bits)
    {
        if (bits >= Layout.Bits || (bits <= 8) != (Layout.BytesPerSample == 1))
        {
            return;
        }

        uint most = (1u << bits) - 1;
        if (Layout.BytesPerSample == 1)
        {
            foreach (ref byte sample in pixels.Span)
            {
                sample = (byte)(((sample * most) + 127) / byte.MaxValue);
            }
        }
        else
        {
            foreach (ref ushort sample in MemoryMarshal.Cast<byte, ushort>(pixels.Span))
            {
                sample = (ushort)(((sample * most) + 32767) / ushort.MaxValue);
            }
        }

        Layout = Layout with { MaxValue = (int)most };
    }

    private static Resolution? Translate(Codecs.Resolution given) => Densities.Stated(given.X, given.Y, given.Unit switch
    {
        Codecs.ResolutionUnit.PerInch => ResolutionUnit.Inch,
        Codecs.ResolutionUnit.PerCentimeter => ResolutionUnit.Centimeter,
        Codecs.ResolutionUnit.PerMeter => ResolutionUnit.Meter,
        _ => ResolutionUnit.None,
    });
}
