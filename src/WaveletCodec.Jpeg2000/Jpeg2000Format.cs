namespace WaveletCodec.Jpeg2000;

/// <summary>The block coder and the container, named as the files' extensions are.</summary>
public enum Jpeg2000Format
{
    /// <summary>Part 1 in the JP2 container. Every reader opens it, and it holds metadata.</summary>
    Jp2,

    /// <summary>A bare Part 1 codestream, as PDF and DICOM embed. It holds no metadata.</summary>
    J2k,

    /// <summary>High-throughput Part 15 in the JPH container: several times as fast, and somewhat larger.</summary>
    Jph,

    /// <summary>A bare Part 15 codestream. It holds no metadata.</summary>
    Jhc,
}
