namespace WaveletCodec.Color;

/// <summary>One row in each of three channels.</summary>
[method: MethodImpl(Kernel.Inline)]
internal readonly unsafe struct RowTriple(float* first, float* second, float* third)
{
    public float* First { get; } = first;

    public float* Second { get; } = second;

    public float* Third { get; } = third;

    [MethodImpl(Kernel.Inline)]
    public static RowTriple operator +(RowTriple rows, nint offset) => new(rows.First + offset, rows.Second + offset, rows.Third + offset);
}
