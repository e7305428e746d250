namespace WaveletCodec.Filters;

/// <summary>Arithmetic on FIR filters, seen as polynomials in 1/z.</summary>
internal static class Taps
{
    public static double[] Reverse(ReadOnlySpan<double> taps)
    {
        double[] reversed = taps.ToArray();
        Array.Reverse(reversed);
        return reversed;
    }

    /// <summary>±H(-z).</summary>
    public static double[] Alternate(ReadOnlySpan<double> taps, int firstSign)
    {
        var alternated = new double[taps.Length];
        for (int index = 0, sign = firstSign; index < taps.Length; index++, sign = -sign)
        {
            alternated[index] = sign * taps[index];
        }

        return alternated;
    }

    public static double[] Convolve(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var product = new double[first.Length + second.Length - 1];
        for (int i = 0; i < first.Length; i++)
        {
            for (int j = 0; j < second.Length; j++)
            {
                product[i + j] += first[i] * second[j];
            }
        }

        return product;
    }

    public static double[] Scale(double[] taps, double factor) => Array.ConvertAll(taps, tap => tap * factor);

    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double sum = 0;
        for (int index = 0; index < first.Length; index++)
        {
            sum += first[index] * second[index];
        }

        return sum;
    }

    public static void AddMultiple(Span<double> destination, ReadOnlySpan<double> source, double factor)
    {
        for (int index = 0; index < source.Length; index++)
        {
            destination[index] += factor * source[index];
        }
    }

    /// <summary>H(-1), the gain at half the sampling rate.</summary>
    public static double NyquistGain(ReadOnlySpan<double> taps) => Alternate(taps, firstSign: 1).Sum();

    /// <summary>The largest difference between two filters' taps; infinite if their lengths differ.</summary>
    public static double Distance(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        if (first.Length != second.Length)
        {
            return double.PositiveInfinity;
        }

        double distance = 0;
        for (int index = 0; index < first.Length; index++)
        {
            distance = Math.Max(distance, Math.Abs(first[index] - second[index]));
        }

        return distance;
    }

    /// <summary>
    /// How far the product of two lowpass filters is from a halfband filter, whose centre tap is 1 and whose other
    /// taps at an even distance from the centre are 0: Vetterli and Herley, equation (5).
    /// </summary>
    public static double ReconstructionError(ReadOnlySpan<double> analysis, ReadOnlySpan<double> synthesis)
    {
        int length = analysis.Length + synthesis.Length - 1;
        int centre = length / 2;
        double error = 0;
        for (int index = centre % 2; index < length; index += 2)
        {
            error = Math.Max(error, Math.Abs(ProductTap(analysis, synthesis, index) - (index == centre ? 1 : 0)));
        }

        return error;
    }

    /// <summary>One tap of a convolution, with what each step rounds off added back, so that large taps can cancel.</summary>
    private static double ProductTap(ReadOnlySpan<double> first, ReadOnlySpan<double> second, int index)
    {
        double sum = 0;
        double lost = 0;
        for (int tap = Math.Max(0, index - second.Length + 1); tap <= Math.Min(index, first.Length - 1); tap++)
        {
            double term = first[tap] * second[index - tap];
            double next = sum + term;
            lost += Math.FusedMultiplyAdd(first[tap], second[index - tap], -term);
            lost += Math.Abs(sum) >= Math.Abs(term) ? sum - next + term : term - next + sum;
            sum = next;
        }

        return sum + lost;
    }
}
