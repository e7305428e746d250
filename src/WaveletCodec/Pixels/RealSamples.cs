namespace WaveletCodec.Pixels;

/// <summary>Tells measurements from missing samples, which are NaN, the infinities and a layout's no-data value (format, section 10).</summary>
internal readonly struct RealSamples(PixelLayout layout)
{
    private readonly SampleType type = layout.SampleType;
    private readonly double noData = layout.NoData ?? double.NaN, least = layout.Least, most = layout.Most;

    /// <summary>The layout of a picture that has a <see cref="Mark"/> for each sample of another.</summary>
    public static PixelLayout LayoutOfMarks(PixelLayout layout) => new(layout.Channels, SampleType.Unsigned8) { HasAlpha = false };

    public bool Contains(double value) => double.IsFinite(value) && value != noData;

    /// <summary>The nearest value that a real sample can have. One that would be the no-data value moves a step aside.</summary>
    public double Nearest(double value)
    {
        value = Math.Clamp(value, least, most);
        double rounded = type == SampleType.Float32 ? (float)value : type == SampleType.Float16 ? (double)(Half)value : Math.Floor(value + 0.5);
        return rounded != noData ? rounded : Next(rounded, isUp: rounded == least || (rounded != most && value >= rounded));
    }

    /// <summary>0 for a real sample, and otherwise what it is: 1 no data, 2 NaN, 3 and 4 the positive and the negative infinity.</summary>
    public byte Mark(double value) => (byte)(Contains(value) ? 0 : double.IsNaN(value) ? 2 : double.IsFinite(value) ? 1 : value > 0 ? 3 : 4);

    /// <summary>The sample that a mark stands for. Where the layout has no such sample, it is the real one given.</summary>
    public double Marked(byte mark, double real) => mark switch
    {
        1 when !double.IsNaN(noData) => noData,
        >= 2 and <= 4 when type is SampleType.Float16 or SampleType.Float32 => mark == 2 ? double.NaN : mark == 3 ? double.PositiveInfinity : double.NegativeInfinity,
        _ => real,
    };

    private double Next(double value, bool isUp) => type switch
    {
        SampleType.Float32 => isUp ? MathF.BitIncrement((float)value) : MathF.BitDecrement((float)value),
        SampleType.Float16 => (double)(isUp ? Half.BitIncrement((Half)value) : Half.BitDecrement((Half)value)),
        _ => value + (isUp ? 1 : -1),
    };
}
