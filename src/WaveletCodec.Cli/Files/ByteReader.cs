namespace WaveletCodec.Cli.Files;

/// <summary>Looks ahead in any stream, and reads it by the byte or, without a copy, in bulk.</summary>
internal sealed class ByteReader(Stream stream)
{
    private readonly byte[] buffer = new byte[4096];
    private readonly long origin = stream.CanSeek ? stream.Position : 0;
    private int next;
    private int end;
    private long taken;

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

    public ReadOnlyMemory<byte> ReadToEnd()
    {
        if (Length - Position > Array.MaxLength)
        {
            throw new NotSupportedException("The file is over 2 GiB. Only Netpbm files are coded without holding the whole image.");
        }

        using var all = new MemoryStream((int)Math.Max(0, Length - Position));
        all.Write(buffer.AsSpan(next..end));
        stream.CopyTo(all);
        (taken, next) = (Position + all.Length, end);
        return all.GetBuffer().AsMemory(0, (int)all.Length);
    }
}
