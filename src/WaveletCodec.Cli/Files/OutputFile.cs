using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace WaveletCodec.Cli.Files;

/// <summary>
/// A file that appears whole or not at all: bytes go to a temporary file beside it, which <see cref="Commit"/> renames.
/// Standard output, pipes and devices are written directly. A failed write is a <see cref="Failure"/> that names the file.
/// </summary>
internal sealed partial class OutputFile : Stream
{
    private static readonly HashSet<string> Unfinished = [];
    private static bool isEnding;

    private readonly string name;
    private readonly Stream stream;
    private readonly (string Temporary, string Final, bool MayReplace)? rename;
    private long written;

    private OutputFile(string name, Stream stream, (string, string, bool)? rename = null) =>
        (this.name, this.stream, this.rename) = (name, stream, rename);

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => written;

    public override long Position { get => written; set => throw new NotSupportedException(); }

    public static string NameOf(string path) => path == InputFile.Standard ? "standard output" : path;

    /// <summary>Writes a whole file, or leaves the old one as it was.</summary>
    public static void Write(string path, Invocation invocation, Action<Stream> write)
    {
        using var file = Create(path, invocation);
        write(file);
        file.Commit();
    }

    public static OutputFile Create(string path, Invocation invocation, bool mayReplace = true)
    {
        invocation.OutputHoldsData |= path is InputFile.Standard or "/dev/stdout";
        return path is InputFile.Standard or "/dev/stdout"
            ? new(NameOf(path), invocation.Terminal.OpenOutput())
            : Failure.About(path, () => CreateOnDisk(path, mayReplace));
    }

    /// <summary>Deletes every temporary file, for a process that is about to end.</summary>
    public static void DiscardAll()
    {
        lock (Unfinished)
        {
            isEnding = true;
            foreach (string temporary in Unfinished)
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>
    /// Says that at least this many bytes will come. Linux can then place them in one piece, and need not do so while
    /// <see cref="Commit"/> waits. It is only a hint: if the disk is full, a write says so.
    /// </summary>
    public void Reserve(long bytes)
    {
        const int KeepSize = 1;
        if (OperatingSystem.IsLinux() && Environment.Is64BitProcess && rename is not null && stream is FileStream file)
        {
            _ = Allocate(file.SafeFileHandle, KeepSize, 0, bytes);
        }
    }

    public void Commit() => Failure.About(name, () =>
    {
        stream.Flush();
        if (rename is var (temporary, final, mayReplace))
        {
            stream.Dispose();
            File.Move(temporary, final, mayReplace);
        }

        return written;
    });

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            stream.Write(buffer);
            written += buffer.Length;
        }
        catch (ArgumentOutOfRangeException tooLarge)
        {
            throw new Failure(name, "The file is larger than the system allows.", tooLarge);
        }
        catch (Exception exception) when (Failure.NamesNoFile(exception))
        {
            throw new Failure(name, Failure.Describe(exception), exception);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        stream.Dispose();
        if (rename is var (temporary, _, _))
        {
            lock (Unfinished)
            {
                File.Delete(temporary);
                Unfinished.Remove(temporary);
            }
        }

        base.Dispose(disposing);
    }

    [LibraryImport("libc", EntryPoint = "fallocate")]
    private static partial int Allocate(SafeFileHandle file, int mode, long offset, long length);

    private static OutputFile CreateOnDisk(string path, bool mayReplace)
    {
        if (Directory.Exists(path))
        {
            throw new Failure(path, "It is a folder, not a file.");
        }

        if (FileIdentity.IsSpecial(path))
        {
            return new(path, new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0));
        }

        string final = FileIdentity.Resolve(path);
        bool exists = File.Exists(final);
        if (exists && !mayReplace)
        {
            throw new Failure(path, "It exists already. Name it as OUT to replace it.");
        }

        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, Share = FileShare.Delete, BufferSize = 0 };
        if (exists && !OperatingSystem.IsWindows())
        {
            // A private file stays private.
            options.UnixCreateMode = File.GetUnixFileMode(final);
        }

        string temporary = Path.Join(Path.GetDirectoryName(final), $".wavelet-{Random.Shared.NextInt64():x}.tmp");
        lock (Unfinished)
        {
            var stream = isEnding ? throw new OperationCanceledException() : new FileStream(temporary, options);
            Unfinished.Add(temporary);
            return new(path, stream, (temporary, final, mayReplace));
        }
    }
}
