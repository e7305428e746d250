using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace WaveletCodec.Cli.Disk;

/// <summary>
/// Hands paths to Linux as they were typed. .NET would shorten ".." without following links, could not spell a name that is
/// not UTF-8, and would fail on a file that another program has locked.
/// </summary>
[SupportedOSPlatform("linux")]
internal sealed class LinuxFileSystem : FileSystem
{
    private const int CurrentFolder = -100, WriteOnly = 1, CreateNew = 0xC0, CloseOnExec = 0x80000;
    private const UnixFileMode Writable = UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    [SupportedOSPlatformGuard("linux")]
    public static bool IsAvailable => OperatingSystem.IsLinux() && Environment.Is64BitProcess && Libc.HasStatx();

    public override FileStatus? Status(string path)
    {
        const int BasicFields = 0x7FF, MayWrite = 2;
        if (Libc.Statx(CurrentFolder, RawNames.ToBytes(path), 0, BasicFields, out var status) != 0)
        {
            return null;
        }

        var mode = (UnixFileMode)(status.Mode & 0xFFF);
        return new(path, (status.Mode >> 12) switch { 8 => FileKind.Regular, 4 => FileKind.Folder, _ => FileKind.Special }, $"{status.Device}:{status.Inode}")
        {
            Mode = mode,
            Owner = (status.User, status.Group),

            // The superuser may write anything, but a file that nobody may write is meant to stay.
            IsReadOnly = (mode & Writable) == 0 || Libc.Access(RawNames.ToBytes(path), MayWrite) != 0,
        };
    }

    public override string? LinkTarget(string path)
    {
        byte[] target = new byte[4096];
        return Libc.ReadLink(RawNames.ToBytes(path), target, target.Length) is > 0 and var length ? RawNames.FromBytes(target.AsSpan(0, (int)length)) : null;
    }

    public override Stream Open(string path, FileAccess access) => Open(path, access == FileAccess.Write ? WriteOnly : 0, mode: 0);

    public override FileStream Create(string path, FileStatus? replaced)
    {
        const int Anyone = 0x1B6, OnlyOwner = 0x180, Unchanged = -1;
        var file = Open(path, WriteOnly | CreateNew, replaced is null ? Anyone : OnlyOwner);
        if (replaced is { Owner: var (user, group), Mode: var mode })
        {
            // Rights that were meant for the old group must not pass to another, which gets what anyone has.
            bool keepsGroup = Libc.ChangeOwner(file.SafeFileHandle, user, group) == 0 || Libc.ChangeOwner(file.SafeFileHandle, Unchanged, group) == 0;
            CopyAttributes(replaced.Path, file.SafeFileHandle);
            _ = Libc.ChangeMode(file.SafeFileHandle, keepsGroup ? (int)mode : ((int)mode & 0x1C7) | (((int)mode & 7) << 3));
        }

        return file;
    }

    public override void Reserve(SafeFileHandle file, long bytes)
    {
        const int KeepSize = 1;
        _ = Libc.Allocate(file, KeepSize, 0, bytes);
    }

    public override void StartFlush(SafeFileHandle file)
    {
        const int StartWriting = 2;
        _ = Libc.SyncRange(file, 0, 0, StartWriting);
    }

    public override void Rename(string from, string to, bool mayReplace)
    {
        if (!mayReplace && Status(to) is not null)
        {
            throw new IOException("It exists already.");
        }

        Libc.Check(Libc.Rename(RawNames.ToBytes(from), RawNames.ToBytes(to)));
    }

    public override void Delete(string path) => _ = Libc.Unlink(RawNames.ToBytes(path));

    public override void CreateFolder(string path)
    {
        const int Anyone = 0x1FF;
        if (path.Length > 0 && !IsFolder(path))
        {
            CreateFolder(Path.GetDirectoryName(path) ?? "");

            // Another thread may have been quicker.
            if (Libc.MakeFolder(RawNames.ToBytes(path), Anyone) != 0 && Libc.LastFailure() is var failure && !IsFolder(path))
            {
                throw failure;
            }
        }
    }

    public override unsafe List<string> List(string folder)
    {
        const int NameOffset = 19;
        nint listing = Libc.OpenFolder(RawNames.ToBytes(folder)) is not 0 and var opened ? opened : throw Libc.LastFailure();
        try
        {
            List<string> names = [];
            for (nint entry; (entry = Libc.ReadFolder(listing)) != 0;)
            {
                names.Add(RawNames.FromBytes(MemoryMarshal.CreateReadOnlySpanFromNullTerminated((byte*)entry + NameOffset)));
            }

            return Marshal.GetLastPInvokeError() == 0 ? names.FindAll(name => name[0] != '.') : throw Libc.LastFailure();
        }
        finally
        {
            _ = Libc.CloseFolder(listing);
        }
    }

    // Among them is the access control list. The old file's mode would mean something else without it, or beside one that the folder hands down.
    private static void CopyAttributes(string from, SafeFileHandle to)
    {
        const int MostBytes = 1 << 16;
        _ = Libc.RemoveAttribute(to, "system.posix_acl_access\0"u8);
        byte[] path = RawNames.ToBytes(from), names = new byte[Math.Max(0, Libc.ListAttributes(path, [], 0))];
        var rest = names.AsSpan(0, (int)Math.Clamp(Libc.ListAttributes(path, names, names.Length), 0, names.Length));
        for (byte[] value = rest.IsEmpty ? [] : new byte[MostBytes]; !rest.IsEmpty; rest = rest[(rest.IndexOf((byte)0) + 1)..])
        {
            // The others speak of the old content, such as its signature.
            if ((rest.StartsWith("user."u8) || rest.StartsWith("system."u8)) && Libc.GetAttribute(path, rest, value, value.Length) is >= 0 and var length)
            {
                _ = Libc.SetAttribute(to, rest, value, length, 0);
            }
        }
    }

    private FileStream Open(string path, int flags, int mode)
    {
        int descriptor;
        do
        {
            descriptor = Libc.Open(RawNames.ToBytes(path), flags | CloseOnExec, mode);
        }
        while (descriptor < 0 && Marshal.GetLastPInvokeError() == Libc.Interrupted);

        var failure = descriptor < 0 ? Libc.LastFailure() : null;
        return failure is null ? new(new SafeFileHandle(descriptor, ownsHandle: true), (flags & WriteOnly) != 0 ? FileAccess.Write : FileAccess.Read, bufferSize: 0)
            : failure is FileNotFoundException && Path.GetDirectoryName(path) is [_, ..] folder && !IsFolder(folder) ? throw new DirectoryNotFoundException()
            : throw failure;
    }
}
