namespace WaveletCodec.Color;

/// <summary>The eigenvectors of a symmetric 3x3 matrix by Jacobi's rotations, which need only square roots and so are portable.</summary>
internal static class PrincipalAxes
{
    private const int Sweeps = 6;

    /// <summary>Returns them as columns, largest eigenvalue first, the first with a positive sum. The input is used up.</summary>
    public static double[] Of(double[] matrix)
    {
        double[] vectors = [1, 0, 0, 0, 1, 0, 0, 0, 1];
        for (int turn = 0; turn < 3 * Sweeps; turn++)
        {
            int first = turn % 3, second = (turn + 1) % 3;
            double coupling = matrix[(3 * first) + second], gap = (matrix[4 * second] - matrix[4 * first]) / 2;
            if (Math.Abs(coupling) > 1e-12)
            {
                double tangent = coupling / (gap + Math.CopySign(Math.Sqrt((gap * gap) + (coupling * coupling)), gap));
                double cosine = 1 / Math.Sqrt(1 + (tangent * tangent)), sine = tangent * cosine;
                Rotate(matrix, first, second, 3, cosine, sine);
                Rotate(matrix, 3 * first, 3 * second, 1, cosine, sine);
                Rotate(vectors, first, second, 3, cosine, sine);
            }
        }

        int[] order = [.. Enumerable.Range(0, 3).OrderByDescending(axis => matrix[4 * axis])];
        int sign = vectors[order[0]] + vectors[3 + order[0]] + vectors[6 + order[0]] < 0 ? -1 : 1;
        return [.. Enumerable.Range(0, 9).Select(index => sign * vectors[(index / 3 * 3) + order[index % 3]])];
    }

    private static void Rotate(double[] matrix, int first, int second, int stride, double cosine, double sine)
    {
        for (int left = 0; left < 3; left++, first += stride, second += stride)
        {
            (matrix[first], matrix[second]) = ((cosine * matrix[first]) - (sine * matrix[second]), (sine * matrix[first]) + (cosine * matrix[second]));
        }
    }
}
