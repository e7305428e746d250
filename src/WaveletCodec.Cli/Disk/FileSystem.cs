using Microsoft.Win32.SafeHandles;

namespace WaveletCodec.Cli.Disk;

/// <summary>The calls on files that the commands make, through .NET. <see cref="LinuxFileSystem"/> asks the system itself.</summary>
internal class FileSystem
{
    private const int MostLinks = 40;

    public static FileSystem Current { get; } = LinuxFileSystem.IsAvailable ? new LinuxFileSystem() : new FileSystem();

    /// <summary>What a path leads to through any links, or null for nothing.</summary>
    public virtual FileStatus? Status(string path)
    {
        path = ForDotNet(path);
        if (Path.GetFullPath(path) is ['/', 'd', 'e', 'v', '/', ..] or ['\\', '\\', '.', '\\', ..])
        {
            return new(path, FileKind.Special, path);
        }

        // Disks outside Linux mostly ignore case.
        var file = new FileInfo(Path.GetFullPath(ForDotNet(Links(path).Last())));
        return Directory.Exists(path) ? new(path, FileKind.Folder, file.FullName)
            : !file.Exists ? null
            : new(path, FileKind.Regular, file.FullName.ToUpperInvariant()) { IsReadOnly = file.IsReadOnly, Mode = OperatingSystem.IsWindows() ? default : file.UnixFileMode };
    }

    public bool IsFolder(string path) => Status(path)?.Kind == FileKind.Folder;

    /// <summary>The path, and then each that its final symbolic links lead to.</summary>
    public IEnumerable<string> Links(string path)
    {
        for (int count = 0; count < MostLinks; count++)
        {
            yield return path;
            if (LinkTarget(path) is not { } target)
            {
                yield break;
            }

            path = Path.Combine(Path.GetDirectoryName(path) ?? "", target);
        }

        throw new IOException("Its symbolic links run in a circle.");
    }

    /// <summary>.NET cancels ".." against the name before it, but a Unix system first follows that name if it is a link. This gives a path that both read alike.</summary>
    public static string ForDotNet(string path)
    {
        string[] names = path.Split('/');
        int kept = Array.LastIndexOf(names, "..") + 1;
        return kept > 0 && !OperatingSystem.IsWindows() && Libc.RealPath(string.Join('/', names[..kept])) is { } real ? Path.Join([real, .. names[kept..]]) : path;
    }

    public virtual string? LinkTarget(string path) => new FileInfo(ForDotNet(path)).LinkTarget;

    public virtual Stream Open(string path, FileAccess access) =>
        new FileStream(ForDotNet(path), FileMode.Open, access, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <summary>Creates a file that does not exist, with the permissions of the one that it is to replace.</summary>
    public virtual FileStream Create(string path, FileStatus? replaced)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, Share = FileShare.Delete, BufferSize = 0 };
        if (replaced is null || OperatingSystem.IsWindows())
        {
            return new(ForDotNet(path), options);
        }

        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var file = new FileStream(ForDotNet(path), options);
        File.SetUnixFileMode(file.SafeFileHandle, replaced.Mode);
        return file;
    }

    /// <summary>A hint that the file will have so many bytes. If the disk is full, a write says so.</summary>
    public virtual void Reserve(SafeFileHandle file, long bytes)
    {
    }

    /// <summary>A hint that what is written so far can go to the disk, so that the final flush has little to wait for.</summary>
    public virtual void StartFlush(SafeFileHandle file)
    {
    }

    public virtual void Rename(string from, string to, bool mayReplace) => File.Move(ForDotNet(from), ForDotNet(to), mayReplace);

    public virtual void Delete(string path) => File.Delete(ForDotNet(path));

    /// <summary>Also creates the folders above it.</summary>
    public virtual void CreateFolder(string path) => Directory.CreateDirectory(ForDotNet(path));

    /// <summary>The names in a folder, without hidden ones.</summary>
    public virtual List<string> List(string folder) =>
        [.. new DirectoryInfo(ForDotNet(folder)).EnumerateFileSystemInfos("*", new EnumerationOptions { IgnoreInaccessible = false }).Select(entry => entry.Name)];
}
