namespace WaveletCodec;

/// <summary>What a pixel holds and how it lies in memory. Vary a preset with <c>with</c>.</summary>
/// <example><c>PixelLayout.Gray16 with { MaxValue = 4095 }</c> is 12-bit grey.</example>
public sealed record PixelLayout
{
    internal const int MostChannels = 64;

    /// <summary>Describes interleaved samples that use their type's whole range.</summary>
    /// <param name="channels">Samples per pixel, 1 to 64. With 2 or 4, the last is alpha unless <see cref="HasAlpha"/> is cleared.</param>
    /// <param name="sampleType">How each sample is stored.</param>
    public PixelLayout(int channels, SampleType sampleType)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(channels, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(channels, MostChannels);
        Channels = channels;
        SampleType = Argument.Defined(sampleType);
        MaxValue = LargestOfType;
        HasAlpha = channels is 2 or 4;
    }

    /// <summary>One byte of grey.</summary>
    public static PixelLayout Gray8 { get; } = new(1, SampleType.Unsigned8);

    /// <summary>Grey, then alpha, a byte each.</summary>
    public static PixelLayout GrayAlpha8 { get; } = new(2, SampleType.Unsigned8);

    /// <summary>Red, green and blue, a byte each.</summary>
    public static PixelLayout Rgb8 { get; } = new(3, SampleType.Unsigned8);

    /// <summary>Red, green, blue and alpha, a byte each.</summary>
    public static PixelLayout Rgba8 { get; } = new(4, SampleType.Unsigned8);

    /// <summary>Blue, green and red, a byte each.</summary>
    public static PixelLayout Bgr8 { get; } = Rgb8 with { IsBgr = true };

    /// <summary>Blue, green, red and alpha, a byte each, as Windows and Skia bitmaps have them.</summary>
    public static PixelLayout Bgra8 { get; } = Rgba8 with { IsBgr = true };

    /// <summary>Blue, green, red and an unused byte, as the opaque bitmaps of Windows and Cairo have them.</summary>
    public static PixelLayout Bgrx8 { get; } = Bgra8 with { HasPadding = true };

    /// <summary>Red, green, blue and an unused byte.</summary>
    public static PixelLayout Rgbx8 { get; } = Rgba8 with { HasPadding = true };

    /// <summary>16 bits of grey.</summary>
    public static PixelLayout Gray16 { get; } = new(1, SampleType.Unsigned16);

    /// <summary>Grey, then alpha, 16 bits each.</summary>
    public static PixelLayout GrayAlpha16 { get; } = new(2, SampleType.Unsigned16);

    /// <summary>Red, green and blue, 16 bits each.</summary>
    public static PixelLayout Rgb16 { get; } = new(3, SampleType.Unsigned16);

    /// <summary>Red, green, blue and alpha, 16 bits each.</summary>
    public static PixelLayout Rgba16 { get; } = new(4, SampleType.Unsigned16);

    /// <summary>Samples per pixel, alpha included.</summary>
    public int Channels { get; }

    /// <summary>How each sample is stored.</summary>
    public SampleType SampleType { get; }

    /// <summary>The largest value that a sample may have: 1 for bilevel images, 4095 for 12 bits, or any other.</summary>
    /// <remarks>32-bit integers and floats may have any value of their type. For them this is <see cref="int.MaxValue"/> and 1, and cannot be changed.</remarks>
    public int MaxValue
    {
        get;
        init => field = Argument.InRange(value, IsWide ? LargestOfType : IsSigned ? 0 : 1, LargestOfType, nameof(MaxValue));
    }

    /// <summary>The smallest value that a sample may have: 0, or <c>-MaxValue - 1</c> for signed integers.</summary>
    public int MinValue => IsSigned ? -MaxValue - 1 : 0;

    /// <summary>
    /// The value that marks a sample with no measurement, or null. Such samples come back in exactly their places at any quality,
    /// as NaN and the infinities always do, and no other sample takes the value. It is rounded to a float type, and must fit an integer one.
    /// </summary>
    public double? NoData
    {
        get;
        init
        {
            double? rounded = value is not { } number || !IsFloat ? value : SampleType == SampleType.Float16 ? (double)(Half)number : (float)number;
            field = rounded is null || (IsFloat && !double.IsFinite(rounded.Value)) ? null
                : Holds(rounded.Value) ? rounded
                : throw new ArgumentOutOfRangeException(nameof(NoData), FormattableString.Invariant($"The no-data value {value} is not one that these samples can have."));
        }
    }

    /// <summary>Whether the last channel is opacity. It is not premultiplied unless <see cref="IsPremultiplied"/> says so.</summary>
    public bool HasAlpha
    {
        get => field && !HasPadding;
        init => field = !value || Channels > 1 ? value : throw new ArgumentException("Alpha needs a second channel.", nameof(HasAlpha));
    }

    /// <summary>Whether memory holds the first three channels in reverse order. Files do not record this.</summary>
    public bool IsBgr
    {
        get;
        init => field = !value || Channels >= 3 ? value : throw new ArgumentException("BGR order needs three channels.", nameof(IsBgr));
    }

    /// <summary>Whether each channel is a plane of height x stride bytes, one after another. Files do not record this.</summary>
    public bool IsPlanar { get; init; }

    /// <summary>Whether memory holds the colours multiplied by their alpha. Files hold them as they are.</summary>
    public bool IsPremultiplied { get; init; }

    /// <summary>Whether the last channel is unused, and not alpha. Encoders ignore it, and decoders fill it as if it were opaque.</summary>
    public bool HasPadding
    {
        get;
        init => field = !value || Channels > 1 ? value : throw new ArgumentException("Padding needs a second channel.", nameof(HasPadding));
    }

    /// <summary>Whether each buffer or strip holds its bottom row first. Files do not record this.</summary>
    public bool IsBottomUp { get; init; }

    /// <summary>1, 2 or 4.</summary>
    public int BytesPerSample => SampleType switch
    {
        SampleType.Unsigned8 or SampleType.Signed8 => 1,
        SampleType.Unsigned16 or SampleType.Signed16 or SampleType.Float16 => 2,
        _ => 4,
    };

    /// <summary>The bytes that all channels of one pixel take.</summary>
    public int BytesPerPixel => Channels * BytesPerSample;

    internal bool IsSigned => SampleType is SampleType.Signed8 or SampleType.Signed16 or SampleType.Signed32;

    internal bool IsFloat => SampleType is SampleType.Float16 or SampleType.Float32;

    /// <summary>Whether samples are floats or have 32 bits. Those declare no range, and the wavelet does not take them as they are.</summary>
    internal bool IsWide => SampleType > SampleType.Signed16;

    /// <summary>The least finite sample.</summary>
    internal double Least => IsFloat ? -Most : MinValue;

    /// <summary>The largest finite sample.</summary>
    internal double Most => SampleType switch
    {
        SampleType.Float16 => (double)Half.MaxValue,
        SampleType.Float32 => float.MaxValue,
        SampleType.Unsigned32 => uint.MaxValue,
        _ => MaxValue,
    };

    /// <summary>These pixels as a file has them: interleaved, and in RGB order.</summary>
    internal PixelLayout InFileOrder => this with { IsBgr = false, IsPlanar = false };

    internal int ColorChannels => HasAlpha || HasPadding ? Channels - 1 : Channels;

    internal int Range => MaxValue - MinValue;

    private int LargestOfType => IsFloat ? 1 : IsWide ? int.MaxValue : (1 << ((8 * BytesPerSample) - (IsSigned ? 1 : 0))) - 1;

    /// <summary>Whether a sample can have exactly this finite value.</summary>
    internal bool Holds(double value) =>
        value >= Least && value <= Most && value == (SampleType == SampleType.Float32 ? (float)value : IsFloat ? (double)(Half)value : Math.Floor(value));
}
