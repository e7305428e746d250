using System.Buffers.Binary;
using WaveletCodec.Container;

namespace WaveletCodec.Jpeg2000.Codestream;

/// <summary>A file's bytes, to read at any place and from any thread. A stream that can seek is read only where it is asked for.</summary>
internal sealed class Source : IDisposable
{
    private const int PageSize = 1 << 13, CachedPages = 256;

    private readonly ReadOnlyMemory<byte> memory;
    private readonly Stream? stream;
    private readonly long origin;
    private readonly (long Number, byte[]? Bytes)[] pages = [];
    private readonly Spool? spool;
    private long length;

    public Source(ReadOnlyMemory<byte> file) => (memory, length) = (file, file.Length);

    /// <summary>Bytes that have been put aside. They are disposed with this.</summary>
    public Source(Spool file) => (stream, spool, length) = (Stream.Null, file, file.Length);

    public Source(Stream input)
    {
        stream = input;
        if (input.CanSeek)
        {
            (origin, length, pages) = (input.Position, Math.Max(0, input.Length - input.Position), new (long, byte[]?)[CachedPages]);
        }
        else
        {
            spool = new();
        }
    }

    public CancellationToken Cancellation { get; set; }

    /// <summary>The file's length, or <paramref name="end"/> if it is at least that long. A pipe is read that far. One thread at a time.</summary>
    public long Reach(long end)
    {
        if (spool is not null && length < end)
        {
            Span<byte> buffer = stackalloc byte[PageSize];
            for (int count; length < end && (count = stream!.Read(buffer)) > 0; length += count)
            {
                Cancellation.ThrowIfCancellationRequested();
                spool.Append(buffer[..count]);
            }
        }

        return Math.Min(length, end);
    }

    /// <summary>Reads bytes that <see cref="Reach"/> has shown to be there.</summary>
    public void Read(long position, Span<byte> destination)
    {
        if (stream is null)
        {
            memory.Span.Slice((int)position, destination.Length).CopyTo(destination);
        }
        else if (spool is not null)
        {
            spool.Read(position, destination);
        }
        else
        {
            ReadPages(position, destination);
        }
    }

    public byte[] Read(long position, int count, string what)
    {
        byte[] bytes = Reach(position + count) == position + count ? new byte[count] : throw Faults.Cut(what);
        Read(position, bytes);
        return bytes;
    }

    /// <summary>The two bytes at a place, or -1 where the file ends before them.</summary>
    public int Peek(long position)
    {
        if (Reach(position + 2) < position + 2)
        {
            return -1;
        }

        Span<byte> pair = stackalloc byte[2];
        Read(position, pair);
        return BinaryPrimitives.ReadUInt16BigEndian(pair);
    }

    public void Dispose() => spool?.Dispose();

    private void ReadPages(long position, Span<byte> destination)
    {
        lock (pages)
        {
            while (!destination.IsEmpty)
            {
                (long number, long offset) = Math.DivRem(position, PageSize);
                ref var page = ref pages[number % CachedPages];
                if (page.Bytes is null || page.Number != number)
                {
                    page = (-1, page.Bytes ?? new byte[PageSize]);
                    int wanted = (int)Math.Min(PageSize, length - (number * PageSize));
                    stream!.Position = origin + (number * PageSize);
                    page.Number = stream.ReadAtLeast(page.Bytes.AsSpan(0, wanted), wanted, throwOnEndOfStream: false) == wanted ? number : throw Faults.Cut("its data");
                }

                int count = Math.Min(destination.Length, PageSize - (int)offset);
                page.Bytes.AsSpan((int)offset, count).CopyTo(destination);
                destination = destination[count..];
                position += count;
            }
        }
    }
}

/// <summary>A run of a file's bytes.</summary>
internal readonly record struct Extent(long Start, long End)
{
    public long Length => End - Start;
}
