namespace WaveletCodec.Modeling;

/// <summary>How a file's coefficients are coded. The values are the numbers in the header (format, section 2).</summary>
internal enum Model
{
    /// <summary>Adaptive contexts (section 6).</summary>
    Adaptive = 0,

    /// <summary>A small network for each coefficient (section 7).</summary>
    SmallNetwork = 1,

    /// <summary>A large network for each coefficient (section 7).</summary>
    LargeNetwork = 2,

    /// <summary>Fixed tables for 2x2 coefficients at a time (section 14).</summary>
    Quads = 3,

    /// <summary>A small network chooses each coefficient's table (section 15).</summary>
    SmallTabled = 4,

    /// <summary>A large network chooses each coefficient's table (section 15).</summary>
    LargeTabled = 5,
}
