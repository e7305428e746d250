namespace WaveletCodec.Cli.Disk;

/// <summary>The temporary files that are being written, none of which may outlive the process.</summary>
internal static class UnfinishedFiles
{
    private static readonly HashSet<string> Paths = [];
    private static bool isEnding;

    public static (FileStream File, string Path) CreateBeside(string final, FileStatus? replaced)
    {
        string path = Path.Join(Path.GetDirectoryName(final), $".wavelet-{Random.Shared.NextInt64():x}.tmp");
        lock (Paths)
        {
            var file = isEnding ? throw new OperationCanceledException() : FileSystem.Current.Create(path, replaced);
            Paths.Add(path);
            return (file, path);
        }
    }

    /// <summary>Does nothing to a file that has been renamed.</summary>
    public static void Discard(string path)
    {
        lock (Paths)
        {
            FileSystem.Current.Delete(path);
            Paths.Remove(path);
        }
    }

    /// <summary>For a process that is about to end.</summary>
    public static void DiscardAll()
    {
        lock (Paths)
        {
            isEnding = true;
            Array.ForEach([.. Paths], Discard);
        }
    }
}
