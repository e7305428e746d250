namespace WaveletCodec.Color;

/// <summary>
/// Adds up the six products of the colours that are longer than <paramref name="floor"/>, and counts those. A colour well above
/// <paramref name="knee"/> counts no more than one at it. Each sum has <see cref="Kernel.Lanes"/> parts, so that every vector width adds alike.
/// </summary>
internal readonly unsafe struct AddCovariance(RowTriple colors, float floor, float knee, float weight, float* sums, int count) : IKernel
{
    public const int Sums = 7;

    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        for (nint x = 0; x < count; x += T.Count)
        {
            T red = T.Load(colors.First + x), green = T.Load(colors.Second + x), blue = T.Load(colors.Third + x);
            T length = (red * red) + (green * green) + (blue * blue), counts = T.IfLess(floor * floor, length, 1f, 0f), share = counts * weight / (length + (knee * knee));
            float* part = sums + (x & (Kernel.Lanes - 1));
            Add(part, 0, red * red * share);
            Add(part, 1, red * green * share);
            Add(part, 2, red * blue * share);
            Add(part, 3, green * green * share);
            Add(part, 4, green * blue * share);
            Add(part, 5, blue * blue * share);
            Add(part, 6, counts);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Add<T>(float* part, int sum, T value)
        where T : struct, IFloats<T> => (T.Load(part + (sum * Kernel.Lanes)) + value).Store(part + (sum * Kernel.Lanes));
}
