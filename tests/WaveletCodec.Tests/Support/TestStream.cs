namespace WaveletCodec.Tests.Support;

/// <summary>A stream in memory with the awkward habits of pipes and sockets.</summary>
internal sealed class TestStream(MemoryStream inner) : Stream
{
    public TestStream(byte[] bytes)
        : this(new MemoryStream(bytes))
    {
    }

    public bool IsSeekable { get; init; }

    public bool IsAsyncOnly { get; init; }

    public int MostPerRead { get; init; } = int.MaxValue;

    /// <summary>Where one read finds nothing, as in a file that is still being written.</summary>
    public long PauseAt { get; set; } = long.MaxValue;

    public long BytesRead { get; private set; }

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => IsSeekable;

    public override long Length => Seekable.Length;

    public override long Position { get => Seekable.Position; set => Seekable.Position = value; }

    private MemoryStream Seekable => IsSeekable ? inner : throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => Seekable.Seek(offset, origin);

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Flush() => Assert.False(IsAsyncOnly, "A blocking flush.");

    public override int Read(byte[] buffer, int offset, int count)
    {
        Assert.False(IsAsyncOnly, "A blocking read.");
        return Take(buffer.AsSpan(offset, count));
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        await Task.Yield();
        return Take(buffer.Span);
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        Assert.False(IsAsyncOnly, "A blocking write.");
        inner.Write(buffer, offset, count);
    }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        await Task.Yield();
        inner.Write(buffer.Span);
    }

    private int Take(Span<byte> buffer)
    {
        int count = inner.Read(buffer[..(int)Math.Min(Math.Min(buffer.Length, MostPerRead), PauseAt - inner.Position)]);
        PauseAt = count == 0 ? long.MaxValue : PauseAt;
        BytesRead += count;
        return count;
    }
}
