using System.Diagnostics.CodeAnalysis;

namespace WaveletCodec;

/// <summary>How one sample is stored in memory. Samples of several bytes are in the processor's byte order.</summary>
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

    /// <summary>A <see cref="uint"/>.</summary>
    Unsigned32,

    /// <summary>An <see cref="int"/>.</summary>
    Signed32,

    /// <summary>A <see cref="Half"/>.</summary>
    Float16,

    /// <summary>A <see cref="float"/>.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "It names that very type.")]
    Float32,
}
