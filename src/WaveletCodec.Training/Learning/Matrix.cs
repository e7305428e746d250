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
        for (int row = 0; row < rows; row += RowGroup)
        {
            for (int column = 0; column < columns; column += ColumnGroup)
            {
                Block(left + (row * rowStep), rowStep, innerStep, right + column, result + ((nint)row * columns) + column, inner, columns);
            }
        }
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
