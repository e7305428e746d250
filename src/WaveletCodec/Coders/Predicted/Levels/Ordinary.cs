namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>Which keys are a channel's ordinary samples: those of a range, but for two values. The rest become <see cref="Gaps"/>.</summary>
/// <param name="Least">The lowest ordinary key.</param>
/// <param name="Most">The highest one.</param>
/// <param name="NoData">The keys of the value for no data, or -1. Zero has two.</param>
/// <param name="Filler">A key that fills whole areas, or -1.</param>
internal readonly record struct Ordinary(uint Least, uint Most, (long Least, long Most) NoData, long Filler = -1)
{
    /// <summary>All finite values but the one for no data.</summary>
    public static Ordinary Of(SampleFormat format, double? noData)
    {
        (long Least, long Most) keys = (-1, -1);
        if (noData is { } value && !double.IsNaN(value) && (format.IsFloat || format.Value(format.Nearest(value)) == value))
        {
            uint key = format.Nearest(value);
            keys = format.IsFloat && format.Value(key) == 0 ? (format.SignBit - 1, format.SignBit) : (key, key);
        }

        return format.IsFloat
            ? new(format.Nearest(double.NegativeInfinity) + 1, format.Nearest(double.PositiveInfinity) - 1, keys)
            : new(0, format.AllBits, keys);
    }

    public double? NoDataValue(SampleFormat format) => NoData.Least < 0 ? null : format.Value((uint)NoData.Least);

    [MethodImpl(Kernel.Inline)]
    public bool Has(uint key) => key - Least <= Most - Least && key != NoData.Least && key != NoData.Most && key != Filler;
}
