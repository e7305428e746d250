namespace WaveletCodec.Entropy;

/// <summary>
/// Either end of a range coder. An encoder writes the value that it is given and returns it; a decoder ignores that value
/// and returns what it reads. So each model is written once, and the two sides cannot drift apart (format, section 4).
/// </summary>
internal interface IRangeCoder
{
    /// <summary>Probabilities are counted in parts of <c>2^Precision</c>.</summary>
    const int Precision = 20;

    const int Total = 1 << Precision;

    static abstract bool IsEncoder { get; }

    /// <summary>Whether a decoder has read past the end of a cut chunk, so that its latest values are not to be trusted.</summary>
    bool IsExhausted { get; }

    int Bit(int chanceOfZero, int bit);

    /// <summary>Up to 24 bits, all values equally likely.</summary>
    int Bits(int count, int value);
}
