namespace WaveletCodec.Lab.Codecs;

/// <summary>An encoder's output on disk, and the time it took.</summary>
internal sealed record CodedFile(string Path, TimeSpan Time)
{
    public long Bytes { get; } = new FileInfo(Path).Length;

    /// <summary>Transform coefficients per sample, where the file tells.</summary>
    public double? Redundancy { get; init; }
}
