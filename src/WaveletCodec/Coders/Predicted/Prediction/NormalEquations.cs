namespace WaveletCodec.Coders.Predicted.Prediction;

/// <summary>
/// A running least-squares fit: the fading sums of products of the taps, with those of the level as a last column, and the weights
/// that solve them. Only the upper triangle counts; vectors spill into the lower one, which nothing reads.
/// </summary>
internal sealed unsafe class NormalEquations(Arena arena, int taps)
{
    // Ridges: one draws a weight without evidence to zero, and one keeps rounding from making a pivot negative.
    private const float Ridge = 4 * FitExamples.Unit * FitExamples.Unit, RelativeRidge = 1 + (1f / (1 << 19));

    private const float LargestWeight = 1 << 16, ShareOfAbove = 0.5f;

    // Keeps the sums of a flat area from fading into subnormal numbers, which are slow.
    private const float Trickle = 1f / 1024;

    private readonly float* sums = arena.Allocate<float>(taps * Stride(taps));

    public float* Weights { get; } = arena.Allocate<float>(taps);

    public bool HasLearnt { get; private set; }

    public static int Stride(int taps) => Integers.RoundUp(taps + 1, Kernel.Lanes);

    /// <summary>Takes examples in, and solves for them and for those of the rows above, which have seen what lies ahead.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Learn<T>(FitExamples examples, float memory, NormalEquations? above)
        where T : struct, IFloats<T>
    {
        examples.Multiply(T.Count == 1 ? 0 : 32 * T.Count);
        int* products = examples.Products;
        float* matrix = examples.Scratch, own = sums, others = (above ?? this).sums;
        nint stride = Stride(taps), last = taps;
        T kept = memory, share = above is null ? 0 : ShareOfAbove;
        for (nint row = 0; row < last; row++)
        {
            for (nint at = (row * stride) + (row & -T.Count); at <= (row * stride) + last; at += T.Count)
            {
                T sum = (T.Load(own + at) * kept) + (T.Load(products + at) + Trickle);
                (sum + (T.Load(others + at) * share)).Store(matrix + at);
                sum.Store(own + at);
            }

            matrix[(row * stride) + row] = (matrix[(row * stride) + row] * RelativeRidge) + Ridge;
        }

        HasLearnt = true;
        if (Eliminate<T>(matrix, stride, last) && Substitute(matrix, stride, last))
        {
            for (nint row = 0; row < last; row++)
            {
                Weights[row] = matrix[(row * stride) + last];
            }
        }
    }

    /// <summary>Gaussian elimination, which needs no pivoting on such a matrix. It gives up where rounding has spoilt a pivot.</summary>
    [MethodImpl(Kernel.Hot)]
    private static bool Eliminate<T>(float* matrix, nint stride, nint last)
        where T : struct, IFloats<T>
    {
        float* pivots = matrix;
        for (nint pivot = 0; pivot < last; pivot++, pivots += stride)
        {
            if (!(pivots[pivot] >= 1))
            {
                return false;
            }

            float inverse = 1 / pivots[pivot];
            float* values = pivots + stride;
            for (nint row = pivot + 1; row < last; row++, values += stride)
            {
                T factor = pivots[row] * inverse;
                for (nint column = row & -T.Count; column <= last; column += T.Count)
                {
                    (T.Load(values + column) - (T.Load(pivots + column) * factor)).Store(values + column);
                }
            }
        }

        return true;
    }

    /// <summary>Leaves the weights in the last column, and says whether they are sound.</summary>
    [MethodImpl(Kernel.Hot)]
    private static bool Substitute(float* matrix, nint stride, nint last)
    {
        for (nint column = last - 1; column >= 0; column--)
        {
            float* solved = matrix + (column * stride);
            float weight = solved[last] /= solved[column];
            if (!(MathF.Abs(weight) <= LargestWeight))
            {
                return false;
            }

            for (float* row = solved - stride; row >= matrix; row -= stride)
            {
                row[last] -= row[column] * weight;
            }
        }

        return true;
    }
}
