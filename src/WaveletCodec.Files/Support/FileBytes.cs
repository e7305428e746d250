namespace WaveletCodec.Files.Support;

/// <summary>A file that is read at any offset. Offsets come from the file itself, so each read is checked against its length.</summary>
internal sealed class FileBytes(Stream stream, long origin)
{
    public FileBytes(ReadOnlyMemory<byte> bytes)
        : this(new MemoryStream(bytes.ToArray(), writable: false), origin: 0)
    {
    }

    public long Length { get; } = stream.Length - origin;

    public bool Holds(long offset, long length) => offset >= 0 && length >= 0 && length <= Length - offset;

    public void Read(long offset, Span<byte> destination)
    {
        CheckHolds(offset, destination.Length);
        stream.Position = origin + offset;
        if (stream.ReadAtLeast(destination, destination.Length, throwOnEndOfStream: false) < destination.Length)
        {
            throw new InvalidDataException("The file was cut while it was read.");
        }
    }

    public byte[] Read(long offset, long length)
    {
        CheckHolds(offset, length);
        byte[] bytes = length <= Array.MaxLength
            ? GC.AllocateUninitializedArray<byte>((int)length)
            : throw new NotSupportedException("The file is over 2 GiB, and its format can only be read whole.");
        Read(offset, bytes);
        return bytes;
    }

    public byte[] ReadAll() => Read(0, Length);

    /// <summary>Whether a part is mere padding.</summary>
    public bool IsBlank(long offset, long length)
    {
        const int Step = 1 << 16;
        for (long end = offset + length; offset < end; offset += Step)
        {
            if (!IsBlank(Read(offset, Math.Min(Step, end - offset))))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A part as a stream of its own. Many can be read in turns.</summary>
    public Stream Slice(long offset, long length)
    {
        CheckHolds(offset, length);
        return new Part(this, offset, offset + length);
    }

    /// <summary>The stream itself at the file's start, for a reader that seeks.</summary>
    public Stream Rewound()
    {
        stream.Position = origin;
        return stream;
    }

    public static bool IsBlank(ReadOnlySpan<byte> bytes) => !bytes.ContainsAnyExcept((byte)0);

    private void CheckHolds(long offset, long length)
    {
        if (!Holds(offset, length))
        {
            throw new InvalidDataException(Invariant($"The file is cut: it has {Length:N0} bytes, but needs {length:N0} at offset {offset:N0}."));
        }
    }

    private sealed class Part(FileBytes file, long next, long end) : ForwardStream
    {
        public override int Read(Span<byte> buffer)
        {
            int count = (int)Math.Min(buffer.Length, end - next);
            file.Read(next, buffer[..count]);
            next += count;
            return count;
        }
    }
}
