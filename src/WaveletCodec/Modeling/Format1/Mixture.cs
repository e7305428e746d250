namespace WaveletCodec.Modeling.Format1;

/// <summary>The distribution of a coefficient, in steps: two logistics about one mean, a narrow and a wide one.</summary>
/// <param name="mean">The centre of both.</param>
/// <param name="narrowSlope">The inverse of the narrow one's scale, in base 2.</param>
/// <param name="wideSlope">The same for the wide one.</param>
/// <param name="wideWeight">The wide one's share, from 0 to 1.</param>
[method: MethodImpl(Kernel.Inline)]
internal readonly struct Mixture<T>(T mean, T narrowSlope, T wideSlope, T wideWeight)
    where T : struct, IFloats<T>
{
    /// <summary>The probability of a value below <paramref name="threshold"/>.</summary>
    [MethodImpl(Kernel.Inline)]
    public T Below(T threshold)
    {
        T distance = mean - threshold, narrow = PortableMath.Logistic(distance * narrowSlope);
        return narrow + ((PortableMath.Logistic(distance * wideSlope) - narrow) * wideWeight);
    }
}
