namespace WaveletCodec.Simd;

/// <summary>Lets a kernel be written once for rows of floats and for rows of 16-bit integers, which take half the room.</summary>
internal static unsafe class Narrow
{
    [MethodImpl(Kernel.Inline)]
    public static T Load<T, TValue>(TValue* source)
        where T : struct, IFloats<T>
        where TValue : unmanaged => typeof(TValue) == typeof(short) ? T.Load((short*)source) : T.Load((float*)source);

    /// <summary>Where the row is of integers, it cuts toward zero and clamps.</summary>
    [MethodImpl(Kernel.Inline)]
    public static void Store<T, TValue>(T value, TValue* destination)
        where T : struct, IFloats<T>
        where TValue : unmanaged
    {
        if (typeof(TValue) == typeof(short))
        {
            // A value beyond 32 bits would become the least integer on x86, and the largest on Arm.
            T.Min(value, short.MaxValue).Store((short*)destination);
        }
        else
        {
            value.Store((float*)destination);
        }
    }
}

/// <summary>Turns 16-bit integers into floats, and scales them. It touches nothing past the row's end.</summary>
internal readonly unsafe ref struct WidenRow(short* source, float scale, Span<float> target) : IKernel
{
    private readonly Span<float> target = target;

    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        short* values = source;
        nint x = 0, count = target.Length;
        fixed (float* results = target)
        {
            for (T factor = scale; x + T.Count <= count; x += T.Count)
            {
                (T.Load(values + x) * factor).Store(results + x);
            }

            for (; x < count; x++)
            {
                results[x] = values[x] * scale;
            }
        }
    }
}

/// <summary>Scales floats, and rounds them to the nearest 16-bit integers. It touches nothing past the row's end.</summary>
internal readonly unsafe ref struct NarrowRow(ReadOnlySpan<float> source, float scale, short* target) : IKernel
{
    private readonly ReadOnlySpan<float> source = source;

    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        short* results = target;
        nint x = 0, count = source.Length;
        fixed (float* values = source)
        {
            for (T factor = scale; x + T.Count <= count; x += T.Count)
            {
                Narrow.Store(T.Floor((T.Load(values + x) * factor) + 0.5f), results + x);
            }

            for (; x < count; x++)
            {
                Narrow.Store(OneFloat.Floor((values[x] * scale) + 0.5f), results + x);
            }
        }
    }
}
