namespace WaveletCodec.Files.Support;

/// <summary>Looks ahead in any stream, and reads it by the byte or, without a copy, in bulk.</summary>
internal sealed class ByteReader(Stream stream) : IDisposable
{
    private readonly byte[] buffer = new byte[4096];
    private readonly long origin = stream.CanSeek ? stream.Position : 0;
    private int next;
    private int end;
    private long taken;
    private TemporaryStream? copy;

    public bool CanSeek => stream.CanSeek;

    /// <summary>Counted from where the stream stood at first.</summary>
    public long Position
    {
        get => taken - (end - next);
        set => (stream.Position, taken, next, end) = (origin + value, value, 0, 0);
    }

    /// <summary>The whole length if the stream can seek, and else what has been read.</summary>
    public long Length => CanSeek ? stream.Length - origin : taken;

    /// <summary>The next bytes, fewer than asked for only at the end.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (end - next < count)
        {
            buffer.AsSpan(next..end).CopyTo(buffer);
            (next, end) = (0, end - next);
            int read = stream.ReadAtLeast(buffer.AsSpan(end), count - end, throwOnEndOfStream: false);
            (end, taken) = (end + read, taken + read);
        }

        return buffer.AsSpan(next, Math.Min(count, end - next));
    }

    /// <summary>The next byte, or -1 at the end.</summary>
    public int PeekByte() => next < end || !Peek(1).IsEmpty ? buffer[next] : -1;

    public int ReadByte() => PeekByte() < 0 ? -1 : buffer[next++];

    /// <summary>Fills the destination, and returns less than its length only at the end.</summary>
    public int Read(Span<byte> destination)
    {
        int buffered = Math.Min(destination.Length, end - next);
        buffer.AsSpan(next, buffered).CopyTo(destination);
        next += buffered;
        int read = stream.ReadAtLeast(destination[buffered..], destination.Length - buffered, throwOnEndOfStream: false);
        taken += read;
        return buffered + read;
    }

    /// <summary>The whole file for reading in any order, in place of reading it from here. What a pipe holds is copied first.</summary>
    public FileBytes Whole()
    {
        if (CanSeek)
        {
            return new(stream, origin);
        }

        copy = new();
        copy.Write(buffer.AsSpan(next..end));
        stream.CopyTo(copy);
        (taken, next) = (copy.Length, end);
        return new(copy, origin: 0);
    }

    /// <summary>Leaves the stream open.</summary>
    public void Dispose() => copy?.Dispose();
}
