namespace WaveletCodec.Simd;

/// <summary>Lets a kernel be written once for rows of floats and for rows of 16-bit integers, which take half the room.</summary>
internal static unsafe class Narrow
{
    [MethodImpl(Kernel.Inline)]
    public static T Load<T, TValue>(TValue* source)
        where T : struct, IFloats<T>
        where TValue : unmanaged => typeof(TValue) == typeof(short) ? T.Load((short*)source) : T.Load((float*)source);

    /// <summary>Cuts toward zero where the row is of integers.</summary>
    [MethodImpl(Kernel.Inline)]
    public static void Store<T, TValue>(T value, TValue* destination)
        where T : struct, IFloats<T>
        where TValue : unmanaged
    {
        if (typeof(TValue) == typeof(short))
        {
            value.Store((short*)destination);
        }
        else
        {
            value.Store((float*)destination);
        }
    }
}
