namespace WaveletCodec.Color;

/// <summary>Multiplies two vectors of each of three channels by a matrix, and parts their even and odd columns or joins them.</summary>
[method: MethodImpl(Kernel.Inline)]
internal readonly unsafe struct Mixer<T>(float* matrix)
    where T : struct, IFloats<T>
{
    [MethodImpl(Kernel.Inline)]
    public void MixInward(RowTriple natural, RowTriple split, nint toOdd)
    {
        var (even0, odd0) = T.Split(T.Load(natural.First), T.Load(natural.First + T.Count));
        var (even1, odd1) = T.Split(T.Load(natural.Second), T.Load(natural.Second + T.Count));
        var (even2, odd2) = T.Split(T.Load(natural.Third), T.Load(natural.Third + T.Count));
        Mix(even0, even1, even2, split);
        Mix(odd0, odd1, odd2, split + toOdd);
    }

    [MethodImpl(Kernel.Inline)]
    public void MixOutward(RowTriple split, nint toOdd, RowTriple natural)
    {
        var (left0, right0) = T.Merge(T.Load(split.First), T.Load(split.First + toOdd));
        var (left1, right1) = T.Merge(T.Load(split.Second), T.Load(split.Second + toOdd));
        var (left2, right2) = T.Merge(T.Load(split.Third), T.Load(split.Third + toOdd));
        Mix(left0, left1, left2, natural);
        Mix(right0, right1, right2, natural + T.Count);
    }

    // A lone channel stands in all three places, so the first, which is the true one, is stored last.
    [MethodImpl(Kernel.Inline)]
    private void Mix(T first, T second, T third, RowTriple destination)
    {
        ((first * matrix[6]) + (second * matrix[7]) + (third * matrix[8])).Store(destination.Third);
        ((first * matrix[3]) + (second * matrix[4]) + (third * matrix[5])).Store(destination.Second);
        ((first * matrix[0]) + (second * matrix[1]) + (third * matrix[2])).Store(destination.First);
    }
}
