namespace WaveletCodec.Signals;

/// <summary>The linear system of Vetterli and Herley's section 3, which makes P(z) = (1 + 1/z)^N R(z) a halfband filter.</summary>
internal static class HalfbandSystem
{
    /// <summary>The symmetric R(z) of least degree, scaled so that the centre tap of P(z) is 2.</summary>
    public static Rational[] SolveRemainder(int zeros)
    {
        Rational[] half = Solve(Equations(zeros));
        int degree = Degree(zeros);
        return [.. Enumerable.Range(0, degree + 1).Select(index => half[Math.Min(index, degree - index)])];
    }

    /// <summary>One row for each odd tap of P(z) up to its centre, with the right-hand side last: equation (11).</summary>
    public static Rational[][] Equations(int zeros)
    {
        Rational[] binomial = Binomial(zeros);
        int degree = Degree(zeros);
        int unknowns = (degree / 2) + 1;
        var rows = new Rational[unknowns][];
        for (int row = 0; row < unknowns; row++)
        {
            int power = (2 * row) + 1;
            rows[row] = new Rational[unknowns + 1];
            for (int tap = Math.Max(0, power - zeros); tap <= Math.Min(power, degree); tap++)
            {
                rows[row][Math.Min(tap, degree - tap)] += binomial[power - tap];
            }
        }

        rows[^1][^1] = 2;
        return rows;
    }

    /// <summary>The taps of (1 + 1/z) to a power.</summary>
    public static Rational[] Binomial(int power) => Array.ConvertAll(ZerosAtMinusOne.Add([1], power), tap => new Rational(tap, 1));

    private static int Degree(int zeros) => zeros % 2 == 0 ? zeros - 2 : zeros;

    /// <summary>Gauss-Jordan elimination; in exact arithmetic any pivot but zero will do.</summary>
    private static Rational[] Solve(Rational[][] rows)
    {
        for (int column = 0; column < rows.Length; column++)
        {
            int pivotRow = Array.FindIndex(rows, column, row => row[column] != 0);
            Rational[] pivot = Array.ConvertAll(rows[pivotRow], entry => entry / rows[pivotRow][column]);
            rows[pivotRow] = rows[column];
            rows = Array.ConvertAll(rows, row => row.Zip(pivot, (entry, above) => entry - (row[column] * above)).ToArray());
            rows[column] = pivot;
        }

        return Array.ConvertAll(rows, row => row[^1]);
    }
}
