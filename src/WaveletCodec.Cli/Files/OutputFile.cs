using WaveletCodec.Files.Support;

namespace WaveletCodec.Cli.Files;

/// <summary>
/// A file that appears whole or not at all: bytes go to a temporary file beside it, which <see cref="Commit"/> flushes and renames.
/// Standard output, descriptors, pipes and devices are written directly. A failed write is a <see cref="Failure"/> that names the file.
/// </summary>
internal sealed class OutputFile : Stream, IReservingStream
{
    private const int BytesBetweenFlushes = 4 << 20;

    private readonly string name;
    private readonly Stream stream;
    private readonly (FileStream File, string Temporary, string Final, bool MayReplace)? rename;
    private long position, length;

    private OutputFile(string name, Stream stream, (FileStream, string, string, bool)? rename = null) =>
        (this.name, this.stream, this.rename) = (name, stream, rename);

    public override bool CanRead => false;

    public override bool CanSeek => rename is not null;

    public override bool CanWrite => true;

    public override long Length => length;

    public override long Position { get => position; set => Seek(value, SeekOrigin.Begin); }

    public static string NameOf(string path) => path == InputFile.Standard ? "standard output" : path;

    /// <summary>Whether a path is written in place, and so has no extension to tell a format by.</summary>
    public static bool IsDirect(string path) =>
        path == InputFile.Standard || FileSystem.Current.Status(path)?.Kind == FileKind.Special || Failure.About(path, () => DescriptorStream.NamedBy(path)) is not null;

    /// <summary>Writes a whole file, or leaves the old one as it was.</summary>
    public static void Write(string path, Invocation invocation, Action<Stream> write)
    {
        using var file = Create(path, invocation);
        write(file);
        file.Commit();
    }

    public static OutputFile Create(string path, Invocation invocation, bool mayReplace = true) => Failure.About(NameOf(path), () =>
    {
        int? descriptor = path == InputFile.Standard ? 1 : DescriptorStream.NamedBy(path);
        var status = path == InputFile.Standard ? null : FileSystem.Current.Status(path);
        bool isDirect = descriptor is not null || status?.Kind == FileKind.Special;
        invocation.OutputHoldsData |= descriptor == 1 || (isDirect && path != "/dev/null" && status?.Identity == FileSystem.Current.Status("/dev/stdout")?.Identity);
        return descriptor is { } number ? new(NameOf(path), number == 1 ? invocation.Terminal.OpenOutput() : new DescriptorStream(number))
            : isDirect ? new(path, FileSystem.Current.Open(path, FileAccess.Write))
            : CreateOnDisk(path, status, mayReplace);
    });

    public void Reserve(long bytes)
    {
        if (rename is var (file, _, _, _))
        {
            FileSystem.Current.Reserve(file.SafeFileHandle, bytes);
        }
    }

    public void Commit() => Failure.About(name, () =>
    {
        stream.Flush();
        if (rename is var (file, temporary, final, mayReplace))
        {
            // Otherwise a power cut could leave the new name on an empty file.
            file.Flush(flushToDisk: true);
            file.Dispose();
            FileSystem.Current.Rename(temporary, final, mayReplace);
        }
    });

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            stream.Write(buffer);
        }
        catch (ArgumentOutOfRangeException tooLarge)
        {
            throw new Failure(name, "The file is larger than the system allows.", tooLarge);
        }
        catch (Exception exception) when (Failure.NamesNoFile(exception))
        {
            throw new Failure(name, Failure.Describe(exception), exception);
        }

        if (rename is var (file, _, _, _) && (position + buffer.Length) / BytesBetweenFlushes > position / BytesBetweenFlushes)
        {
            FileSystem.Current.StartFlush(file.SafeFileHandle);
        }

        length = Math.Max(length, position += buffer.Length);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => position = CanSeek ? stream.Seek(offset, origin) : throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        stream.Dispose();
        if (rename is var (_, temporary, _, _))
        {
            UnfinishedFiles.Discard(temporary);
        }

        base.Dispose(disposing);
    }

    private static OutputFile CreateOnDisk(string path, FileStatus? existing, bool mayReplace)
    {
        string? objection = existing switch
        {
            { Kind: FileKind.Folder } => "It is a folder, not a file.",
            not null when !mayReplace => "It exists already. Name it as OUT to replace it.",
            { IsReadOnly: true } => "It is read-only, so permission to replace it is denied.",
            _ => null,
        };
        string final = objection is null ? FileSystem.Current.Links(path).Last() : throw new Failure(path, objection);
        var (file, temporary) = UnfinishedFiles.CreateBeside(final, existing);
        return new(path, file, (file, temporary, final, mayReplace));
    }
}
