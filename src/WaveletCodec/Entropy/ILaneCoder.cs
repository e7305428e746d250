namespace WaveletCodec.Entropy;

/// <summary>
/// Either end of a lane coder, for the odd flag or field between batches. An encoder writes the value that it is given and returns it;
/// a decoder ignores that value and returns what it reads.
/// </summary>
internal interface ILaneCoder
{
    /// <summary>Whether a decoder has read past the end of a cut chunk, so that its latest values are not to be trusted.</summary>
    bool IsExhausted { get; }

    /// <summary>One bit. The chance is from 1 to <see cref="LaneCode.Total"/> - 1.</summary>
    int Bit(int chanceOfZero, int bit);

    /// <summary>Up to 30 bits, all values equally likely. They take one symbol for each 15, the lowest first.</summary>
    int Bits(int count, int value);
}
