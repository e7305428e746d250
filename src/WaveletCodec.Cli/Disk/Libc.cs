using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace WaveletCodec.Cli.Disk;

/// <summary>The system's C library. Paths are bytes that end in a zero.</summary>
internal static partial class Libc
{
    public const int Interrupted = 4;

    private const string Name = "libc";

    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    /// <summary>The last call's error, as .NET would have raised it.</summary>
    public static Exception LastFailure() => Marshal.GetLastPInvokeError() switch
    {
        1 or 13 => new UnauthorizedAccessException(),
        2 => new FileNotFoundException(),
        20 => new DirectoryNotFoundException(),
        27 => new IOException("The file is larger than the system allows."),
        36 when OperatingSystem.IsLinux() => new PathTooLongException(),
        var error => new IOException(Marshal.GetPInvokeErrorMessage(error), error),
    };

    public static void Check(int result) => _ = result == 0 ? result : throw LastFailure();

    public static bool HasStatx()
    {
        try
        {
            return Statx(0, "/\0"u8, 0, 0, out _) == 0;
        }
        catch (EntryPointNotFoundException)
        {
            return false;
        }
    }

    public static string? RealPath(string path)
    {
        byte[] real = new byte[4096];
        return RealPath(RawNames.ToBytes(path), real) == 0 ? null : RawNames.FromBytes(real.AsSpan(0, Array.IndexOf(real, (byte)0)));
    }

    [LibraryImport(Name, EntryPoint = "statx")]
    public static partial int Statx(int folder, ReadOnlySpan<byte> path, int flags, int mask, out Status status);

    [LibraryImport(Name, EntryPoint = "access")]
    public static partial int Access(ReadOnlySpan<byte> path, int rights);

    [LibraryImport(Name, EntryPoint = "readlink")]
    public static partial nint ReadLink(ReadOnlySpan<byte> path, Span<byte> target, nint length);

    [LibraryImport(Name, EntryPoint = "open", SetLastError = true)]
    public static partial int Open(ReadOnlySpan<byte> path, int flags, int mode);

    [LibraryImport(Name, EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(int descriptor, Span<byte> bytes, nint length);

    [LibraryImport(Name, EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nint length);

    [LibraryImport(Name, EntryPoint = "poll")]
    public static partial int Poll(ref Awaited awaited, nuint count, int milliseconds);

    [LibraryImport(Name, EntryPoint = "fchown")]
    public static partial int ChangeOwner(SafeFileHandle file, int user, int group);

    [LibraryImport(Name, EntryPoint = "fchmod")]
    public static partial int ChangeMode(SafeFileHandle file, int mode);

    [LibraryImport(Name, EntryPoint = "listxattr")]
    public static partial nint ListAttributes(ReadOnlySpan<byte> path, Span<byte> names, nint length);

    [LibraryImport(Name, EntryPoint = "getxattr")]
    public static partial nint GetAttribute(ReadOnlySpan<byte> path, ReadOnlySpan<byte> name, Span<byte> value, nint length);

    [LibraryImport(Name, EntryPoint = "fsetxattr")]
    public static partial int SetAttribute(SafeFileHandle file, ReadOnlySpan<byte> name, ReadOnlySpan<byte> value, nint length, int flags);

    [LibraryImport(Name, EntryPoint = "fremovexattr")]
    public static partial int RemoveAttribute(SafeFileHandle file, ReadOnlySpan<byte> name);

    [LibraryImport(Name, EntryPoint = "fallocate")]
    public static partial int Allocate(SafeFileHandle file, int mode, long offset, long length);

    [LibraryImport(Name, EntryPoint = "sync_file_range")]
    public static partial int SyncRange(SafeFileHandle file, long offset, long length, int flags);

    [LibraryImport(Name, EntryPoint = "rename", SetLastError = true)]
    public static partial int Rename(ReadOnlySpan<byte> from, ReadOnlySpan<byte> to);

    [LibraryImport(Name, EntryPoint = "unlink")]
    public static partial int Unlink(ReadOnlySpan<byte> path);

    [LibraryImport(Name, EntryPoint = "mkdir", SetLastError = true)]
    public static partial int MakeFolder(ReadOnlySpan<byte> path, int mode);

    [LibraryImport(Name, EntryPoint = "opendir", SetLastError = true)]
    public static partial nint OpenFolder(ReadOnlySpan<byte> path);

    [LibraryImport(Name, EntryPoint = "readdir", SetLastError = true)]
    public static partial nint ReadFolder(nint listing);

    [LibraryImport(Name, EntryPoint = "closedir")]
    public static partial int CloseFolder(nint listing);

    [LibraryImport(Name, EntryPoint = "realpath")]
    private static partial nint RealPath(ReadOnlySpan<byte> path, Span<byte> real);

    /// <summary>struct pollfd.</summary>
    public record struct Awaited(int Descriptor, short Events, short Happened = 0);

    /// <summary>Part of struct statx, which is laid out alike on every processor.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    public struct Status
    {
        [FieldOffset(20)]
        public int User;

        [FieldOffset(24)]
        public int Group;

        [FieldOffset(28)]
        public ushort Mode;

        [FieldOffset(32)]
        public ulong Inode;

        [FieldOffset(136)]
        public ulong Device;
    }
}
