namespace WaveletCodec.Transforms;

/// <summary>Where the latest rows of a whole band lie, as floats or as 16-bit counts of a unit.</summary>
/// <param name="Origin">Column 0 of the ring's first row.</param>
/// <param name="Stride">From one row to the next, in values.</param>
/// <param name="Top">The first row of the band that the ring ever holds.</param>
/// <param name="KeptRows">How many rows it has.</param>
/// <param name="IsNarrow">Whether the values are 16-bit integers.</param>
/// <param name="Unit">What a value of 1 stands for.</param>
internal readonly record struct BandRows(nint Origin, nint Stride, int Top, int KeptRows, bool IsNarrow, float Unit)
{
    /// <summary>Lists how far from the origin some rows start.</summary>
    [MethodImpl(Kernel.Inline)]
    public unsafe void Offsets(int first, int count, nint* offsets)
    {
        nint offset = (first - Top) % KeptRows * Stride, end = KeptRows * Stride;
        for (int row = 0; row < count; row++)
        {
            offsets[row] = offset;
            offset = offset + Stride == end ? 0 : offset + Stride;
        }
    }
}
