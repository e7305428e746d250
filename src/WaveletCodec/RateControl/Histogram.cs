namespace WaveletCodec.RateControl;

/// <summary>
/// Counts coefficients by their own magnitude and by the 4-norm of their block. That norm tells at which step the block is
/// dropped, whether it holds one spike or an even texture.
/// </summary>
internal sealed unsafe class Histogram
{
    // A float's exponent and first two mantissa bits are its bin, four to an octave. Bin 0 counts as zero.
    private const int BinShift = 21, FirstBin = (127 - 18) << 2, Bins = 32 << 2;

    private readonly long[] counts = new long[Bins * Bins];

    public void Add(float blockNorm, float* values, int count, int weight)
    {
        Span<long> row = counts.AsSpan(Bin(blockNorm) * Bins, Bins);
        for (int x = 0; x < count; x++)
        {
            row[Bin(values[x])] += weight;
        }
    }

    public void Add(Histogram other)
    {
        for (int entry = 0; entry < counts.Length; entry++)
        {
            counts[entry] += other.counts[entry];
        }
    }

    /// <summary>The share of the coefficients that are smaller than a magnitude.</summary>
    public double ShareBelow(float magnitude) => counts.Where((_, entry) => entry % Bins < Math.Max(1, Bin(magnitude))).Sum() / Math.Max(1.0, counts.Sum());

    /// <summary>Adds up a cost over all coefficients. Each function takes a square, in steps.</summary>
    /// <param name="step">The step, in the histogram's unit.</param>
    /// <param name="keptShare">How many blocks with such a norm are kept.</param>
    /// <param name="ifKept">The cost of a coefficient in a block that is kept.</param>
    /// <param name="ifDropped">Its cost otherwise.</param>
    public double Sum(double step, Func<double, double> keptShare, Func<double, double> ifKept, Func<double, double> ifDropped)
    {
        Span<double> kept = stackalloc double[Bins], dropped = stackalloc double[Bins];
        double total = 0;
        for (int block = 1; block < Bins; block++)
        {
            double magnitude = BitConverter.Int32BitsToSingle(((block + FirstBin) << BinShift) + (1 << (BinShift - 1))) / step, square = magnitude * magnitude;
            (kept[block], dropped[block]) = (ifKept(square), ifDropped(square));

            // No coefficient is larger than its block's norm.
            double keptSum = 0, droppedSum = 0, share = keptShare(square);
            for (int bin = 1; bin <= block; bin++)
            {
                long count = counts[(block * Bins) + bin];
                (keptSum, droppedSum) = (keptSum + (count * kept[bin]), droppedSum + (count * dropped[bin]));
            }

            total += (share * keptSum) + ((1 - share) * droppedSum);
        }

        return total;
    }

    [MethodImpl(Kernel.Inline)]
    private static int Bin(float value) => Math.Clamp(((BitConverter.SingleToInt32Bits(value) & int.MaxValue) >> BinShift) - FirstBin, 0, Bins - 1);
}
