namespace WaveletCodec.Cli.Disk;

/// <summary>What stands at a path.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Identity">A text that two paths share only if they are one file.</param>
internal sealed record FileStatus(string Path, FileKind Kind, string Identity)
{
    public bool IsReadOnly { get; init; }

    public UnixFileMode Mode { get; init; }

    public (int User, int Group) Owner { get; init; }
}

internal enum FileKind
{
    Regular,
    Folder,

    /// <summary>A device or a pipe, which is written in place because it must not be replaced.</summary>
    Special,
}
