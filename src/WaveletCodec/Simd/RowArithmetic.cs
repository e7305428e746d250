namespace WaveletCodec.Simd;

/// <summary><c>result = left * leftWeight + right * rightWeight</c>. The result may be either input.</summary>
internal readonly unsafe struct BlendRows(float* left, float leftWeight, float* right, float rightWeight, float* result, int count) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        T first = leftWeight, second = rightWeight;
        for (nint x = 0; x < count; x += T.Count)
        {
            ((T.Load(left + x) * first) + (T.Load(right + x) * second)).Store(result + x);
        }
    }
}

/// <summary>Multiplies a row by another, in place.</summary>
internal readonly unsafe struct MultiplyRow(float* row, float* factors, int count) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        for (nint x = 0; x < count; x += T.Count)
        {
            (T.Load(row + x) * T.Load(factors + x)).Store(row + x);
        }
    }
}
