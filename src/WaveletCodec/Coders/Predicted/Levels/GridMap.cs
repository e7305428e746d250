using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>Rounds values to an even grid. This is how a bound is kept where levels cannot be quantized as they are predicted.</summary>
internal sealed class GridMap(SampleFormat format, uint least, uint most, double start, double step, long last) : ValueMap(least, most)
{
    private const long MostSteps = 1L << 45;

    private readonly double perStep = 1 / step;

    public override long Last => last;

    /// <summary>The coarsest grid that keeps the bound and misses the value for no data, or null if it would have too many steps.</summary>
    public static GridMap? Within(double bound, SampleFormat format, uint least, uint most, double? noData)
    {
        double low = format.Value(least), high = format.Value(most), step = (2 * Math.Floor(bound)) + 1, start = low;
        if (format.IsFloat)
        {
            // Rounding to the sample's type adds up to half of its spacing, unless the step is a power of two.
            double spacing = Math.ScaleB(1.001, Math.ILogB(Math.Max(Math.Max(-low, high), double.Epsilon)) - format.MantissaBits);
            step = Math.Max((2 * bound) - spacing, Math.ScaleB(2, Math.ILogB(bound)));
            start = Math.Floor((low / step) + 0.5) * step;
        }

        if (noData > low && noData < high && format.Value(format.Nearest(start + (Math.Round((noData.Value - start) / step) * step))) == noData)
        {
            start -= format.IsFloat ? step / 2 : 1;
        }

        double steps = Math.Floor(((high - start) / step) + 0.5);
        return steps is >= 0 and < MostSteps && double.IsNormal(step) ? new(format, least, most, start, step, (long)steps) : null;
    }

    public static GridMap Read(ILaneCoder coder, SampleFormat format, uint least, uint most)
    {
        double start = Code(coder, 0), step = Code(coder, 0);
        return new(format, least, most, start, step, coder.Word(15, 0) | ((long)coder.Word(30, 0) << 15));
    }

    public override long Number(uint key) => Math.Clamp(double.ConvertToIntegerNative<long>(((format.Value(key) - start) * perStep) + 0.5), 0, last);

    public override uint Key(long number, uint extra) => Math.Min(Math.Max(format.Nearest(start + (number * step)), Least), Most);

    /// <summary>Whether a sample comes back within the bound, and not as the value for no data. The rare one that would not is kept as a gap.</summary>
    public bool Holds(uint key, double bound, double noData)
    {
        double decoded = format.Value(Key(Number(key), 0));
        return Math.Abs(decoded - format.Value(key)) <= bound && decoded != noData;
    }

    protected override void WriteRest(ILaneCoder coder)
    {
        Code(coder, start);
        Code(coder, step);
        coder.Word(15, (uint)last);
        coder.Word(30, (uint)(last >> 15));
    }

    private static double Code(ILaneCoder coder, double value)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(value);
        value = BitConverter.UInt64BitsToDouble(coder.Word(32, (uint)bits) | ((ulong)coder.Word(32, (uint)(bits >> 32)) << 32));
        return double.IsFinite(value) ? value : 0;
    }
}
