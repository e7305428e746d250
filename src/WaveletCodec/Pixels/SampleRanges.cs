namespace WaveletCodec.Pixels;

/// <summary>The values of one channel from <paramref name="Low"/> to <paramref name="Low"/> + <paramref name="Span"/>.</summary>
internal readonly record struct SampleRange(double Low, double Span);

/// <summary>
/// Spreads each channel's range in use over 16 bits, so that one wavelet coder serves floats, 32-bit integers and data that
/// fills little of its type (format, section 10).
/// </summary>
internal sealed class SampleRanges(SampleRange[] channels)
{
    public const int Steps = ushort.MaxValue;

    public SampleRange[] Channels => channels;

    /// <summary>What the wavelet codes in place of a layout.</summary>
    public static PixelLayout LayoutFor(PixelLayout layout) => new(layout.Channels, SampleType.Unsigned16) { HasAlpha = layout.HasAlpha };

    /// <summary>A value's place in its range, from 0 to <see cref="Steps"/>. A channel of one value lies at the top, where alpha costs nothing.</summary>
    public double ToPlace(double value, int channel) => channels[channel] is { Span: > 0 } range ? (value - range.Low) / range.Span * Steps : Steps;

    public double ToValue(int place, int channel) => channels[channel].Low + (channels[channel].Span * ((double)place / Steps));
}
