using System.Globalization;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using WaveletCodec.Files.Support;

namespace WaveletCodec.Cli.Disk;

/// <summary>
/// A descriptor that the process was started with. It is used where it stands, so that what a shell has written there stays,
/// and it is waited for if another program has made it non-blocking.
/// </summary>
internal sealed class DescriptorStream(int descriptor) : ForwardStream
{
    private const short Readable = 1, Writable = 4;

    public override bool CanWrite => true;

    /// <summary>The descriptor that a path such as /dev/fd/3 names, also through links; or null.</summary>
    public static int? NamedBy(string path) => OperatingSystem.IsWindows() ? null : FileSystem.Current.Links(path).Select(Parse).FirstOrDefault(found => found is not null);

    /// <summary>A redirected file is opened so that it can seek.</summary>
    public static Stream OpenToRead(int descriptor) =>
        new FileStream(new SafeFileHandle(descriptor, ownsHandle: false), FileAccess.Read, bufferSize: 0) is { CanSeek: true } file ? file : new DescriptorStream(descriptor);

    public override int Read(Span<byte> buffer)
    {
        nint count;
        while ((count = Libc.Read(descriptor, buffer, buffer.Length)) < 0)
        {
            WaitOrThrow(Readable);
        }

        return (int)count;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        for (nint count; !buffer.IsEmpty; buffer = buffer[(int)count..])
        {
            while ((count = Libc.Write(descriptor, buffer, buffer.Length)) < 0)
            {
                WaitOrThrow(Writable);
            }
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    private static int? Parse(string path)
    {
        string own = Environment.ProcessId.ToString(CultureInfo.InvariantCulture);

        // The folder may be a link to the one that holds the descriptors.
        bool isNumber = Number(Path.GetFileName(path)) is not null;
        string? folder = isNumber ? Libc.RealPath(Path.GetDirectoryName(path) is [_, ..] named ? named : ".") : null;
        return (folder is null ? Path.GetFullPath(path) : Path.Join(folder, Path.GetFileName(path))).Split('/') switch
        {
            ["", "dev", "stdin"] => 0,
            ["", "dev", "stdout"] => 1,
            ["", "dev", "stderr"] => 2,
            ["", "dev", "fd", var number] => Number(number),
            ["", "proc", var process, .., "fd", var number] when process == own || process is "self" or "thread-self" => Number(number),
            _ => null,
        };

        static int? Number(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
    }

    private void WaitOrThrow(short readiness)
    {
        if (Marshal.GetLastPInvokeError() is var error && error != Libc.Interrupted && error != Libc.WouldBlock)
        {
            throw Libc.LastFailure();
        }

        var awaited = new Libc.Awaited(descriptor, readiness);
        _ = Libc.Poll(ref awaited, 1, Timeout.Infinite);
    }
}
