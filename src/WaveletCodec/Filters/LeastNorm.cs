namespace WaveletCodec.Filters;

/// <summary>A linear equation: the dot product of <paramref name="Row"/> with the unknowns is <paramref name="Value"/>.</summary>
internal readonly record struct Equation(double[] Row, double Value);

/// <summary>Solves systems with no more equations than unknowns, by Gram-Schmidt on the rows.</summary>
internal static class LeastNorm
{
    /// <summary>The shortest solution. An equation whose row depends on earlier ones is skipped, so check the result.</summary>
    public static double[] Solve(IEnumerable<Equation> equations, int unknowns)
    {
        var solution = new double[unknowns];
        var basis = new List<Equation>();
        foreach (Equation equation in equations)
        {
            double[] row = [.. equation.Row];
            double value = equation.Value;

            // The second pass removes what rounding left of the earlier rows.
            foreach (Equation earlier in basis.Concat(basis))
            {
                double overlap = Taps.Dot(row, earlier.Row);
                Taps.AddMultiple(row, earlier.Row, -overlap);
                value -= overlap * earlier.Value;
            }

            double norm = Math.Sqrt(Taps.Dot(row, row));
            if (norm > 1e-10)
            {
                basis.Add(new(Taps.Scale(row, 1 / norm), value / norm));
                Taps.AddMultiple(solution, basis[^1].Row, basis[^1].Value);
            }
        }

        return solution;
    }
}
