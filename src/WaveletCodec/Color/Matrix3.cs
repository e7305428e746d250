namespace WaveletCodec.Color;

/// <summary>A 3x3 matrix, row by row.</summary>
[InlineArray(9)]
internal struct Matrix3
{
    private float element;

    public static Matrix3 Identity
    {
        get
        {
            Matrix3 identity = default;
            identity[0] = identity[4] = identity[8] = 1;
            return identity;
        }
    }

    public static Matrix3 operator *(Matrix3 left, Matrix3 right)
    {
        Matrix3 product = default;
        for (int entry = 0; entry < 9; entry++)
        {
            (int row, int column) = (entry / 3, entry % 3);
            product[entry] = (left.At(row, 0) * right.At(0, column)) + (left.At(row, 1) * right.At(1, column)) + (left.At(row, 2) * right.At(2, column));
        }

        return product;
    }

    public static Matrix3 Of(ReadOnlySpan<float> entries)
    {
        Matrix3 matrix = default;
        entries.CopyTo(matrix);
        return matrix;
    }

    public readonly Matrix3 Transposed() => Of([this[0], this[3], this[6], this[1], this[4], this[7], this[2], this[5], this[8]]);

    public readonly Matrix3 Inverse()
    {
        Matrix3 inverse = default;
        for (int row = 0; row < 3; row++)
        {
            for (int column = 0; column < 3; column++)
            {
                inverse[(3 * column) + row] = (At(row + 1, column + 1) * At(row + 2, column + 2)) - (At(row + 1, column + 2) * At(row + 2, column + 1));
            }
        }

        float determinant = (this[0] * inverse[0]) + (this[1] * inverse[3]) + (this[2] * inverse[6]);
        foreach (ref float value in inverse)
        {
            value /= determinant;
        }

        return inverse;
    }

    private readonly float At(int row, int column) => this[(3 * (row % 3)) + (column % 3)];
}
