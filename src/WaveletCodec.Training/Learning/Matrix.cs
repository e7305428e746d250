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
            for (int column = 0; column < columns;)
            {
                float* from = left + (row * rowStep), to = result + ((nint)row * columns) + column;
                if ((columns - column) % (3 * ColumnGroup) == 0)
                {
                    Block<Three>(from, rowStep, innerStep, right + column, to, inner, columns);
                    column += 3 * ColumnGroup;
                }
                else if (columns - column >= 2 * ColumnGroup)
                {
                    Block<Two>(from, rowStep, innerStep, right + column, to, inner, columns);
                    column += 2 * ColumnGroup;
                }
                else
                {
                    Block<One>(from, rowStep, innerStep, right + column, to, inner, columns);
                    column += ColumnGroup;
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void Block<TWidth>(float* left, nint rowStep, nint innerStep, float* right, float* result, int inner, nint columns)
        where TWidth : IWidth
    {
        // Four rows of up to three vectors, in locals so that they stay in registers. The compiler drops those beyond the width.
        Vector512<float> first0 = default, first1 = default, first2 = default, first3 = default;
        Vector512<float> second0 = default, second1 = default, second2 = default, second3 = default;
        Vector512<float> third0 = default, third1 = default, third2 = default, third3 = default;
        for (nint threeRows = 3 * rowStep; inner > 0; inner--, left += innerStep, right += columns)
        {
            Vector512<float> row0 = Vector512.Create(left[0]), row1 = Vector512.Create(left[rowStep]);
            Vector512<float> row2 = Vector512.Create(left[2 * rowStep]), row3 = Vector512.Create(left[threeRows]);
            Add(right, row0, row1, row2, row3, ref first0, ref first1, ref first2, ref first3);
            if (TWidth.Vectors > 1)
            {
                Add(right + ColumnGroup, row0, row1, row2, row3, ref second0, ref second1, ref second2, ref second3);
            }

            if (TWidth.Vectors > 2)
            {
                Add(right + (2 * ColumnGroup), row0, row1, row2, row3, ref third0, ref third1, ref third2, ref third3);
            }
        }

        AddTo(result, columns, first0, first1, first2, first3);
        if (TWidth.Vectors > 1)
        {
            AddTo(result + ColumnGroup, columns, second0, second1, second2, second3);
        }

        if (TWidth.Vectors > 2)
        {
            AddTo(result + (2 * ColumnGroup), columns, third0, third1, third2, third3);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Add(
        float* right,
        Vector512<float> row0,
        Vector512<float> row1,
        Vector512<float> row2,
        Vector512<float> row3,
        ref Vector512<float> sum0,
        ref Vector512<float> sum1,
        ref Vector512<float> sum2,
        ref Vector512<float> sum3)
    {
        Vector512<float> values = Vector512.Load(right);
        sum0 = Vector512.FusedMultiplyAdd(row0, values, sum0);
        sum1 = Vector512.FusedMultiplyAdd(row1, values, sum1);
        sum2 = Vector512.FusedMultiplyAdd(row2, values, sum2);
        sum3 = Vector512.FusedMultiplyAdd(row3, values, sum3);
    }

    [MethodImpl(Kernel.Inline)]
    private static void AddTo(float* target, nint stride, Vector512<float> sum0, Vector512<float> sum1, Vector512<float> sum2, Vector512<float> sum3)
    {
        (Vector512.Load(target) + sum0).Store(target);
        (Vector512.Load(target + stride) + sum1).Store(target + stride);
        (Vector512.Load(target + (2 * stride)) + sum2).Store(target + (2 * stride));
        (Vector512.Load(target + (3 * stride)) + sum3).Store(target + (3 * stride));
    }

    private interface IWidth
    {
        static abstract int Vectors { get; }
    }

    private struct One : IWidth
    {
        public static int Vectors => 1;
    }

    private struct Two : IWidth
    {
        public static int Vectors => 2;
    }

    private struct Three : IWidth
    {
        public static int Vectors => 3;
    }
}
