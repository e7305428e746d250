using System.Runtime.InteropServices;

namespace WaveletCodec.Cli.Files;

/// <summary>What a path really leads to, through links. Linux is asked; elsewhere the path must tell.</summary>
internal static partial class FileIdentity
{
    /// <summary>The full path with a final symbolic link followed.</summary>
    public static string Resolve(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName : Path.GetFullPath(path);

    /// <summary>Whether the path is a device or a pipe, which is written in place because it must not be replaced.</summary>
    public static bool IsSpecial(string path) => Query(path) is { } status
        ? !status.IsRegular
        : !OperatingSystem.IsLinux() && Path.GetFullPath(path) is ['/', 'd', 'e', 'v', '/', ..] or ['\\', '\\', '.', '\\', ..];

    /// <summary>A text that two paths share only if they are one file, or null where there is no regular file.</summary>
    public static string? Of(string path)
    {
        if (Query(path) is { } status)
        {
            return status.IsRegular ? $"{status.Device}:{status.Inode}" : null;
        }

        return !File.Exists(path) || IsSpecial(path) ? null : OperatingSystem.IsLinux() ? Resolve(path) : Resolve(path).ToUpperInvariant();
    }

    private static Status? Query(string path)
    {
        const int CurrentFolder = -100, TypeAndInode = 0x101;
        try
        {
            return OperatingSystem.IsLinux() && Statx(CurrentFolder, path, 0, TypeAndInode, out var status) == 0 ? status : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, int mask, out Status status);

    /// <summary>Part of struct statx, which is laid out alike on every processor.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct Status
    {
        [FieldOffset(28)]
        public ushort Mode;

        [FieldOffset(32)]
        public ulong Inode;

        [FieldOffset(136)]
        public ulong Device;

        public readonly bool IsRegular => (Mode & 0xF000) == 0x8000;
    }
}
