using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace WaveletCodec.Simd;

/// <summary>Dot products of 16-bit integers, which must fit 32 bits.</summary>
internal static unsafe class ShortProducts
{
    /// <summary>Lengths are rounded up to this, so a row must end in as many zeros.</summary>
    public const int Lanes = 16;

    /// <summary>Counts of rows are rounded up to this.</summary>
    public const int Group = 4;

    /// <summary>Multiplies one row by each of several others.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Sum(short* one, short* others, nint stride, int rows, int length, int* sums, int vectorBits)
    {
        for (int row = 0; row < rows; row += Group, others += Group * stride)
        {
            if (vectorBits >= 256 && Avx2.IsSupported)
            {
                Sum256(one, others, stride, length).Store(sums + row);
                continue;
            }

            for (int member = 0; member < Group; member++)
            {
                short* other = others + (member * stride);
                sums[row + member] = vectorBits > 0 ? Sum128(one, other, length) : SumPlainly(one, other, length);
            }
        }
    }

    private static int SumPlainly(short* one, short* other, int length)
    {
        int sum = 0;
        for (int index = 0; index < length; index++)
        {
            sum += one[index] * other[index];
        }

        return sum;
    }

    [MethodImpl(Kernel.Inline)]
    private static int Sum128(short* one, short* other, int length)
    {
        Vector128<int> sum = default;
        for (nint index = 0; index < length; index += Vector128<short>.Count)
        {
            Vector128<short> left = Vector128.Load(one + index), right = Vector128.Load(other + index);
            sum += Sse2.IsSupported
                ? Sse2.MultiplyAddAdjacent(left, right)
                : AdvSimd.MultiplyWideningUpperAndAdd(AdvSimd.MultiplyWideningLower(left.GetLower(), right.GetLower()), left, right);
        }

        return Vector128.Sum(sum);
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector128<int> Sum256(short* one, short* first, nint stride, int length)
    {
        Vector256<int> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
        short* second = first + stride, third = second + stride, fourth = third + stride;
        for (nint index = 0; index < length; index += Vector256<short>.Count)
        {
            Vector256<short> values = Vector256.Load(one + index);
            sum0 += Avx2.MultiplyAddAdjacent(values, Vector256.Load(first + index));
            sum1 += Avx2.MultiplyAddAdjacent(values, Vector256.Load(second + index));
            sum2 += Avx2.MultiplyAddAdjacent(values, Vector256.Load(third + index));
            sum3 += Avx2.MultiplyAddAdjacent(values, Vector256.Load(fourth + index));
        }

        Vector256<int> halves = Avx2.HorizontalAdd(Avx2.HorizontalAdd(sum0, sum1), Avx2.HorizontalAdd(sum2, sum3));
        return halves.GetLower() + halves.GetUpper();
    }
}
