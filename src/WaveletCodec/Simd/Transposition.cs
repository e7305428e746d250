using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace WaveletCodec.Simd;

/// <summary>Swaps the rows and columns of 16x16 floats, into other memory.</summary>
internal static unsafe class Transposition
{
    public const int Side = 16;

    [MethodImpl(Kernel.Hot)]
    public static void Run<T>(float* source, float* target)
        where T : struct, IFloats<T>
    {
        for (nint y = 0; y < Side; y += T.Count == 1 ? 1 : 4)
        {
            for (nint x = 0; x < Side; x += T.Count == 1 ? 1 : 4)
            {
                if (T.Count == 1)
                {
                    target[(x * Side) + y] = source[(y * Side) + x];
                }
                else
                {
                    FourByFour(source + (y * Side) + x, target + (x * Side) + y);
                }
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void FourByFour(float* source, float* target)
    {
        Vector128<float> row0 = Vector128.Load(source), row1 = Vector128.Load(source + Side);
        Vector128<float> row2 = Vector128.Load(source + (2 * Side)), row3 = Vector128.Load(source + (3 * Side));
        Vector128<float> left02 = Low(row0, row2), left13 = Low(row1, row3), right02 = High(row0, row2), right13 = High(row1, row3);
        Low(left02, left13).Store(target);
        High(left02, left13).Store(target + Side);
        Low(right02, right13).Store(target + (2 * Side));
        High(right02, right13).Store(target + (3 * Side));
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector128<float> Low(Vector128<float> first, Vector128<float> second) =>
        Sse.IsSupported ? Sse.UnpackLow(first, second) : AdvSimd.Arm64.ZipLow(first, second);

    [MethodImpl(Kernel.Inline)]
    private static Vector128<float> High(Vector128<float> first, Vector128<float> second) =>
        Sse.IsSupported ? Sse.UnpackHigh(first, second) : AdvSimd.Arm64.ZipHigh(first, second);
}
