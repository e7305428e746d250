using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace WaveletCodec.Training.Learning;

/// <summary>The one product that training needs. Its order of operations is fixed, so any processor gets the same weights.</summary>
internal static unsafe class Matrix
{
    public const int RowGroup = 8, ColumnGroup = 16;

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
        Sums<TWidth> row0 = default, row1 = default, row2 = default, row3 = default, row4 = default, row5 = default, row6 = default, row7 = default;
        nint threeRows = 3 * rowStep;
        for (float* lower = left + (4 * rowStep); inner > 0; inner--, left += innerStep, lower += innerStep, right += columns)
        {
            var values = Sums<TWidth>.Load(right);
            row0.Add(left[0], values);
            row1.Add(left[rowStep], values);
            row2.Add(left[2 * rowStep], values);
            row3.Add(left[threeRows], values);
            row4.Add(lower[0], values);
            row5.Add(lower[rowStep], values);
            row6.Add(lower[2 * rowStep], values);
            row7.Add(lower[threeRows], values);
        }

        row0.AddTo(result);
        row1.AddTo(result + columns);
        row2.AddTo(result + (2 * columns));
        row3.AddTo(result + (3 * columns));
        row4.AddTo(result + (4 * columns));
        row5.AddTo(result + (5 * columns));
        row6.AddTo(result + (6 * columns));
        row7.AddTo(result + (7 * columns));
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

    // Up to three vectors of one row; the compiler drops those that the width leaves out.
    private struct Sums<TWidth>
        where TWidth : IWidth
    {
        private Vector512<float> first, second, third;

        [MethodImpl(Kernel.Inline)]
        public static Sums<TWidth> Load(float* source) => new()
        {
            first = Vector512.Load(source),
            second = TWidth.Vectors > 1 ? Vector512.Load(source + ColumnGroup) : default,
            third = TWidth.Vectors > 2 ? Vector512.Load(source + (2 * ColumnGroup)) : default,
        };

        [MethodImpl(Kernel.Inline)]
        public void Add(float weight, Sums<TWidth> values)
        {
            Vector512<float> factor = Vector512.Create(weight);
            first = Vector512.FusedMultiplyAdd(factor, values.first, first);
            second = TWidth.Vectors > 1 ? Vector512.FusedMultiplyAdd(factor, values.second, second) : default;
            third = TWidth.Vectors > 2 ? Vector512.FusedMultiplyAdd(factor, values.third, third) : default;
        }

        [MethodImpl(Kernel.Inline)]
        public readonly void AddTo(float* target)
        {
            (Vector512.Load(target) + first).Store(target);
            if (TWidth.Vectors > 1)
            {
                (Vector512.Load(target + ColumnGroup) + second).Store(target + ColumnGroup);
            }

            if (TWidth.Vectors > 2)
            {
                (Vector512.Load(target + (2 * ColumnGroup)) + third).Store(target + (2 * ColumnGroup));
            }
        }
    }
}
