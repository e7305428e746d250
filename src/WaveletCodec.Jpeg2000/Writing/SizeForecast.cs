namespace WaveletCodec.Jpeg2000.Writing;

/// <summary>Counts coefficients by magnitude, and tells from that about how many bytes a step will give. A real pass then sets its scale.</summary>
internal sealed unsafe class SizeForecast(int rowSpacing)
{
    // A float's exponent and first three mantissa bits are its bin.
    private const int BinShift = 20, Bins = 1 << (31 - BinShift);

    private readonly long[] counts = new long[Bins];
    private (double Magnitude, long Count)[]? found;

    [MethodImpl(Kernel.Hot)]
    public void Add(Coefficients block, float perSample)
    {
        long[] bins = counts;
        int spacing = block.Height < 4 * rowSpacing ? 1 : rowSpacing;
        for (int y = block.Index % spacing; y < block.Height; y += spacing)
        {
            foreach (float value in new ReadOnlySpan<float>(block.Cells + (y * block.Stride), block.Width))
            {
                bins[(BitConverter.SingleToInt32Bits(value * perSample) >> BinShift) & (Bins - 1)] += spacing;
            }
        }
    }

    public static SizeForecast Sum(IEnumerable<SizeForecast> parts)
    {
        var sum = new SizeForecast(1);
        foreach (SizeForecast part in parts)
        {
            for (int bin = 0; bin < Bins; bin++)
            {
                sum.counts[bin] += part.counts[bin];
            }
        }

        return sum;
    }

    /// <summary>An index that is kept costs a few bits for its place and sign, and one more each time that it doubles.</summary>
    public double Bytes(double step)
    {
        found ??= [.. counts.Select((count, bin) => ((double)BitConverter.Int32BitsToSingle(((2 * bin) + 1) << (BinShift - 1)), count)).Where(bin => bin.count > 0)];
        double bits = 0;
        foreach (var (magnitude, count) in found)
        {
            double steps = magnitude / step, cube = steps * steps * steps;
            bits += count * (4 + PortableMath.Log2((float)(1 + steps))) * (cube * cube / (0.5 + (cube * cube)));
        }

        return bits / 8;
    }
}
