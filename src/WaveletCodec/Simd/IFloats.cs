namespace WaveletCodec.Simd;

/// <summary>
/// Some lanes of floats. A kernel is written once against this: with <see cref="OneFloat"/> it is the scalar definition,
/// and with the others its vector form. Every operation is exact or correctly rounded, so all forms give the same bits.
/// </summary>
internal unsafe interface IFloats<T>
    where T : struct, IFloats<T>
{
    static abstract int Count { get; }

    static abstract implicit operator T(float value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T Load(float* source);

    static abstract T Load(int* source);

    static abstract T Load(short* source);

    /// <summary>The numbers <c>(source >> shift) &amp; mask</c>.</summary>
    static abstract T LoadField(int* source, byte shift, int mask);

    static abstract T Abs(T value);

    static abstract T Floor(T value);

    static abstract T Sqrt(T value);

    /// <summary>The one exception: this is good to 11 bits, and differs between processors. It is only for a guess that is then checked.</summary>
    static abstract T GuessInverseSqrt(T value);

    // Processors differ in the minimum of NaNs and of zeros with two signs. No kernel depends on either.
    static abstract T Min(T left, T right);

    static abstract T Max(T left, T right);

    /// <summary>Negates the lanes of <paramref name="value"/> where <paramref name="sign"/> has its sign bit set.</summary>
    static abstract T FlipSign(T value, T sign);

    static abstract T IfLess(T left, T right, T then, T otherwise);

    /// <summary>One bit per lane, lowest first, set where left is less than right.</summary>
    static abstract uint LessBits(T left, T right);

    /// <summary>The bits of each float, read as an integer and rounded to a float.</summary>
    static abstract T BitsAsNumber(T value);

    /// <summary>The float whose bits are each value cut to an integer.</summary>
    static abstract T NumberAsBits(T value);

    static abstract (T Even, T Odd) Split(T first, T second);

    static abstract (T First, T Second) Merge(T even, T odd);

    void Store(float* destination);

    /// <summary>Cuts toward zero. The values must fit.</summary>
    void Store(int* destination);

    /// <summary>Cuts toward zero. The values must fit.</summary>
    void Store(short* destination);
}
