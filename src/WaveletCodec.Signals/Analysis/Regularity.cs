namespace WaveletCodec.Signals;

/// <summary>How smooth the limit of an iterated lowpass is. The filter is seen as ((1 + 1/z) / 2)^K Q(z), with Q(1) = 1.</summary>
public sealed class Regularity
{
    private Regularity(int zeros, double[] remainder)
    {
        Zeros = zeros;
        RemainderSupremum = FrequencyResponse.Supremum(remainder);
        SobolevExponent = zeros - Math.Log(TransferRadius(remainder), 4);
    }

    /// <summary>K, the number of zeros at z = -1.</summary>
    public int Zeros { get; }

    /// <summary>The greatest magnitude of Q on the unit circle.</summary>
    public double RemainderSupremum { get; }

    /// <summary>2^(K - 1), which <see cref="RemainderSupremum"/> must stay under to meet Daubechies' condition.</summary>
    public double DaubechiesBound => Math.ScaleB(1, Zeros - 1);

    /// <summary>Whether Daubechies' condition proves the limit continuous. It may be continuous all the same.</summary>
    public bool MeetsDaubechiesCondition => RemainderSupremum < DaubechiesBound * (1 - 1e-9);

    /// <summary>The limit has square-integrable derivatives of every order below this, and is continuous if this exceeds 1/2.</summary>
    public double SobolevExponent { get; }

    /// <summary>Measures a lowpass filter of any scale.</summary>
    /// <exception cref="ArgumentException">The taps sum to zero, or are not finite.</exception>
    public static Regularity Of(ReadOnlySpan<double> lowpass)
    {
        FilterArgument.Check(lowpass);
        double[] taps = lowpass.Trim(0.0).ToArray();
        if (Math.Abs(taps.Sum()) <= 1e-13 * taps.Sum(Math.Abs))
        {
            throw new ArgumentException("The filter is no lowpass: its taps sum to zero.", nameof(lowpass));
        }

        int zeros = ZerosAtMinusOne.Count(taps);
        return new(zeros, ZerosAtMinusOne.Remove(Taps.Scale(taps, 1 / taps.Sum()), zeros));
    }

    /// <summary>The spectral radius of "multiply by |Q|² and subsample", by power iteration on even trigonometric polynomials.</summary>
    private static double TransferRadius(double[] remainder)
    {
        double[][] matrix = TransferMatrix(remainder);
        var function = new double[remainder.Length];
        function[0] = 1;
        double radius = 0;
        double change = 1;
        for (int step = 0; step < 10_000 && change > 1e-10; step++)
        {
            // The function stays positive, so its mean serves as its norm. Averaging with the last one damps eigenvalues near -radius.
            double[] image = Array.ConvertAll(matrix, row => Taps.Dot(row, function));
            radius = image[0];
            double[] next = Taps.Scale(function, 0.5);
            Taps.AddMultiple(next, image, 0.5 / radius);
            change = Taps.Distance(next, function);
            function = next;
        }

        return radius;
    }

    private static double[][] TransferMatrix(double[] remainder)
    {
        double[] autocorrelation = Taps.Convolve(remainder, Taps.Reverse(remainder));
        int degree = remainder.Length - 1;
        var matrix = new double[degree + 1][];
        for (int row = 0; row <= degree; row++)
        {
            matrix[row] = new double[degree + 1];
            for (int column = (2 * row) - degree; column <= degree; column++)
            {
                matrix[row][Math.Abs(column)] += 2 * autocorrelation[degree + (2 * row) - column];
            }
        }

        return matrix;
    }
}
