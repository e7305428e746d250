namespace WaveletCodec.Support;

/// <summary>A stream with a position of its own over bytes that can be read from anywhere.</summary>
internal sealed class ReadOnlyStream(long length, ReadOnlyStream.Reader read) : Stream
{
    /// <summary>Copies bytes from a position, and returns how many.</summary>
    public delegate int Reader(long position, Span<byte> destination);

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => length;

    public override long Position { get; set; }

    /// <summary>Reads memory of any kind without a copy of it.</summary>
    public static ReadOnlyStream Over(ReadOnlyMemory<byte> bytes) => new(bytes.Length, (position, destination) =>
    {
        bytes.Span.Slice((int)position, destination.Length).CopyTo(destination);
        return destination.Length;
    });

    public override int Read(Span<byte> buffer)
    {
        int count = Position < length ? read(Position, buffer[..(int)Math.Min(buffer.Length, length - Position)]) : 0;
        Position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => length };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
