using System.Runtime.InteropServices;

namespace WaveletCodec.Simd;

internal static unsafe class Constants
{
    /// <summary>Loads from a span of literals, which lies in the program's image and so never moves.</summary>
    [MethodImpl(Kernel.Inline)]
    public static T Load<T>(ReadOnlySpan<float> literals, int start)
        where T : struct, IFloats<T> => T.Load((float*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(literals)) + start);
}
