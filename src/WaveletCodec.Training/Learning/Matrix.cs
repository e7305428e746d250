using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace WaveletCodec.Training.Learning;

/// <summary>The one product that training needs. Its order of operations is fixed, so any processor gets the same weights.</summary>
internal static unsafe class Matrix
{
    public const int RowGroup = 4, ColumnGroup = 16;

    /// <summary><c>result[row, column] += sum of left[row * rowStep + inner * innerStep] * right[inner, column]</c>.</summary>
    public static void MultiplyAdd(float* left, nint rowStep, nint innerStep, float* right, float* result, int rows, int inner, int columns)
    {
        int row = 0;
        for (; Vector512.IsHardwareAccelerated && row + (2 * RowGroup) <= rows; row += 2 * RowGroup)
        {
            for (int column = 0; column < columns; column += ColumnGroup)
            {
                TallBlock(left + (row * rowStep), rowStep, innerStep, right + column, result + ((nint)row * columns) + column, inner, columns);
            }
        }

        for (; row < rows; row += RowGroup)
        {
            for (int column = 0; column < columns; column += ColumnGroup)
            {
                Block(left + (row * rowStep), rowStep, innerStep, right + column, result + ((nint)row * columns) + column, inner, columns);
            }
        }
    }

    // The same sums as two of the blocks below, in half the instructions.
    [MethodImpl(Kernel.Hot)]
    private static void TallBlock(float* left, nint rowStep, nint innerStep, float* right, float* result, int inner, nint columns)
    {
        Vector512<float> sum0 = default, sum1 = default, sum2 = default, sum3 = default, sum4 = default, sum5 = default, sum6 = default, sum7 = default;
        float* lower = left + (RowGroup * rowStep);
        for (nint threeRows = 3 * rowStep; inner > 0; inner--, left += innerStep, lower += innerStep, right += columns)
        {
            Vector512<float> values = Vector512.Load(right);
            (sum0, sum1) = (Add(left[0], values, sum0), Add(left[rowStep], values, sum1));
            (sum2, sum3) = (Add(left[2 * rowStep], values, sum2), Add(left[threeRows], values, sum3));
            (sum4, sum5) = (Add(lower[0], values, sum4), Add(lower[rowStep], values, sum5));
            (sum6, sum7) = (Add(lower[2 * rowStep], values, sum6), Add(lower[threeRows], values, sum7));
        }

        AddTo(result, columns, sum0, sum1);
        AddTo(result + (2 * columns), columns, sum2, sum3);
        AddTo(result + (4 * columns), columns, sum4, sum5);
        AddTo(result + (6 * columns), columns, sum6, sum7);
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector512<float> Add(float factor, Vector512<float> values, Vector512<float> sum) => Vector512.FusedMultiplyAdd(Vector512.Create(factor), values, sum);

    [MethodImpl(Kernel.Inline)]
    private static void AddTo(float* row, nint columns, Vector512<float> first, Vector512<float> second)
    {
        (Vector512.Load(row) + first).Store(row);
        (Vector512.Load(row + columns) + second).Store(row + columns);
    }

    // Four rows of two vectors, in locals so that they stay in registers.
    [MethodImpl(Kernel.Hot)]
    private static void Block(float* left, nint rowStep, nint innerStep, float* right, float* result, int inner, nint columns)
    {
        Vector256<float> low0 = default, low1 = default, low2 = default, low3 = default, high0 = default, high1 = default, high2 = default, high3 = default;
        for (nint threeRows = 3 * rowStep; inner > 0; inner--, left += innerStep, right += columns)
        {
            Vector256<float> low = Vector256.Load(right), high = Vector256.Load(right + Vector256<float>.Count);
            Add(Vector256.Create(left[0]), low, high, ref low0, ref high0);
            Add(Vector256.Create(left[rowStep]), low, high, ref low1, ref high1);
            Add(Vector256.Create(left[2 * rowStep]), low, high, ref low2, ref high2);
            Add(Vector256.Create(left[threeRows]), low, high, ref low3, ref high3);
        }

        AddTo(result, low0, high0);
        AddTo(result + columns, low1, high1);
        AddTo(result + (2 * columns), low2, high2);
        AddTo(result + (3 * columns), low3, high3);
    }

    [MethodImpl(Kernel.Inline)]
    private static void Add(Vector256<float> factor, Vector256<float> low, Vector256<float> high, ref Vector256<float> lowSum, ref Vector256<float> highSum)
    {
        lowSum = Vector256.FusedMultiplyAdd(factor, low, lowSum);
        highSum = Vector256.FusedMultiplyAdd(factor, high, highSum);
    }

    [MethodImpl(Kernel.Inline)]
    private static void AddTo(float* row, Vector256<float> low, Vector256<float> high)
    {
        (Vector256.Load(row) + low).Store(row);
        (Vector256.Load(row + Vector256<float>.Count) + high).Store(row + Vector256<float>.Count);
    }
}
