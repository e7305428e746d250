namespace WaveletCodec.Native;

/// <summary>Gathers bytes of any length in memory from <c>malloc</c>. The caller's result stays empty unless they are handed over.</summary>
internal sealed unsafe class ResultStream : Stream
{
    private readonly NativeBytes* result;
    private NativeBytes written;
    private nuint capacity;

    public ResultStream(NativeBytes* result)
    {
        ArgumentNullException.ThrowIfNull(result);
        this.result = result;
        *result = default;
    }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public void HandOver() => (*result, written, capacity) = (written, default, 0);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        nuint end = written.Size + (nuint)buffer.Length;
        if (end > capacity)
        {
            written.Data = (byte*)NativeMemory.Realloc(written.Data, capacity = Math.Max(end, capacity + (capacity / 2)));
        }

        buffer.CopyTo(new(written.Data + written.Size, buffer.Length));
        written.Size = end;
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
        NativeMemory.Free(written.Data);
        (written, capacity) = (default, 0);
        base.Dispose(disposing);
    }
}
