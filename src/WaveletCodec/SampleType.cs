namespace WaveletCodec;

/// <summary>How one sample is stored in memory. 16-bit samples are in the processor's byte order.</summary>
public enum SampleType
{
    /// <summary>A <see cref="byte"/>.</summary>
    Unsigned8,

    /// <summary>A <see cref="ushort"/>.</summary>
    Unsigned16,

    /// <summary>An <see cref="sbyte"/>.</summary>
    Signed8,

    /// <summary>A <see cref="short"/>.</summary>
    Signed16,
}
