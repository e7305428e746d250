namespace WaveletCodec.Files.Support;

/// <summary>Bytes that wait in memory while they are few, and then in a file that nothing else can open and that no crash leaves behind.</summary>
internal sealed class TemporaryStream : Stream
{
    private const int MostInMemory = 8 << 20;

    private Stream store = new MemoryStream();

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => true;

    public override long Length => store.Length;

    public override long Position { get => store.Position; set => store.Position = value; }

    /// <summary>Gives a writer that must seek the output itself, or else a stand-in that is copied to it afterwards.</summary>
    public static void WriteSeekably(Stream output, Action<Stream> write)
    {
        if (output is { CanSeek: true, Position: 0, Length: 0 })
        {
            write(output);
            output.Position = output.Length;
            return;
        }

        using var standIn = new TemporaryStream();
        write(standIn);
        standIn.Position = 0;
        standIn.CopyTo(output);
    }

    public override int Read(Span<byte> buffer) => store.Read(buffer);

    public override int Read(byte[] buffer, int offset, int count) => store.Read(buffer, offset, count);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (store is MemoryStream memory && memory.Position + buffer.Length > MostInMemory)
        {
            store = CreateFile();
            memory.WriteTo(store);
            store.Position = memory.Position;
        }

        store.Write(buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => store.Seek(offset, origin);

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Flush()
    {
    }

    protected override void Dispose(bool disposing)
    {
        store.Dispose();
        base.Dispose(disposing);
    }

    private static FileStream CreateFile()
    {
        string path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        File.Delete(path);
        return file;
    }
}
