using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>
/// Rounds values to an even grid. That keeps a bound where levels cannot be quantized as they are predicted, and it is exact for floats
/// that are all whole multiples of a power of two.
/// </summary>
internal sealed class GridMap(SampleFormat format, uint least, uint most, double start, double step, uint last) : ValueMap(least, most)
{
    // Up to here a double holds a float's place on the grid exactly.
    private const uint MostSureSteps = 1 << 27;

    private readonly double perStep = 1 / step;
    private bool isExact;

    public override uint Last => last;

    public override bool IsExact => isExact;

    /// <summary>Whether a rare sample might miss the bound, or become the value for no data, so that each must be tried.</summary>
    public bool NeedsTrial { get; private init; }

    /// <summary>The coarsest grid that keeps the bound and misses the value for no data, or null if it would have too many steps.</summary>
    public static GridMap? Within(double bound, SampleFormat format, uint least, uint most, double? noData)
    {
        double low = format.Value(least), high = format.Value(most), step = (2 * Math.Floor(bound)) + 1, start = low;
        if (format.IsFloat)
        {
            // Rounding to the sample's type adds up to half of its spacing, unless the step is a power of two.
            double spacing = 1.001 * format.Spacing((int)(Math.Max(format.Magnitude(least), format.Magnitude(most)) >> format.MantissaBits));
            step = Math.Max((2 * bound) - spacing, Math.ScaleB(2, Math.ILogB(bound)));
            start = Math.Floor((low / step) + 0.5) * step;
        }

        bool surroundsNoData = noData > low && noData < high;
        if (surroundsNoData && format.Value(format.Nearest(start + (Math.Round((noData!.Value - start) / step) * step))) == noData)
        {
            start -= format.IsFloat ? step / 2 : 1;
        }

        double steps = Math.Floor(((high - start) / step) + 0.5);
        return steps is >= 0 and < int.MaxValue && double.IsNormal(step)
            ? new(format, least, most, start, step, (uint)steps) { NeedsTrial = surroundsNoData || steps >= MostSureSteps }
            : null;
    }

    /// <summary>The grid that all samples lie on, or null if it is too fine to be of use.</summary>
    public static GridMap? Exact(double step, SampleFormat format, uint least, uint most) =>
        (format.Value(most) - format.Value(least)) / step is < 1 << LevelBits and var steps
            ? new(format, least, most, format.Value(least), step, (uint)steps) { isExact = true }
            : null;

    public static GridMap Read(ILaneCoder coder, SampleFormat format, uint least, uint most) =>
        new(format, least, most, Code(coder, 0), Code(coder, 0), (uint)Math.Min(coder.Number(0), uint.MaxValue));

    [MethodImpl(Kernel.Hot)]
    public override void ToNumbers(Span<uint> values)
    {
        SampleFormat type = format;
        foreach (ref uint value in values)
        {
            value = (uint)double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(((type.Value(value) - start) * perStep) + 0.5, 0), last));
        }
    }

    [MethodImpl(Kernel.Hot)]
    public override void ToKeys(Span<uint> values, ReadOnlySpan<uint> extras)
    {
        SampleFormat type = format;
        foreach (ref uint value in values)
        {
            value = Math.Min(Math.Max(type.Nearest(start + (value * step)), Least), Most);
        }
    }

    protected override void WriteRest(ILaneCoder coder)
    {
        Code(coder, start);
        Code(coder, step);
        coder.Number(last);
    }

    private static double Code(ILaneCoder coder, double value)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(value);
        value = BitConverter.UInt64BitsToDouble(coder.Word(32, (uint)bits) | ((ulong)coder.Word(32, (uint)(bits >> 32)) << 32));
        return double.IsFinite(value) ? value : 0;
    }
}
