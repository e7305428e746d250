using System.Buffers;
using WaveletCodec.Coders.Wavelets;

namespace WaveletCodec.Container;

/// <summary>A whole file that has not been written yet.</summary>
internal sealed class CodedImage(Header header, ImageMetadata metadata, FileChunks chunks) : IDisposable
{
    private const int BufferSize = 1 << 16;

    private readonly (int Type, ReadOnlyMemory<byte> Payload)[] extras = MetadataFormat.Write(metadata);

    /// <summary>A file that is a wavelet's picture and nothing else.</summary>
    public CodedImage(WaveletCoding coding, ImageMetadata metadata, ChunkStore chunks)
        : this(new Header(coding), metadata, new FileChunks { [ChunkKind.Wavelet] = chunks })
    {
    }

    public Header Header { get; private set; } = header;

    public FileChunks Chunks => chunks;

    public WaveletFileInfo Info => Directory.Describe(Header, metadata, HeaderFormat.Write(Header, Directory).Length);

    private ChunkDirectory Directory => new([.. extras.Select(extra => new ExtraChunk(extra.Type, extra.Payload.Length))], [.. chunks.Stores.SelectMany(store => store.Lengths)], []);

    /// <summary>Keeps one of two files, and disposes the other.</summary>
    public static CodedImage Either(CodedImage first, CodedImage second, bool isFirst)
    {
        (isFirst ? second : first).Dispose();
        return isFirst ? first : second;
    }

    /// <summary>Says that another page follows. That changes one bit, and not the length.</summary>
    public void AnnounceNextPage() => Header = Header with { HasNextPage = true };

    public void WriteTo(Stream output, CancellationToken cancellation)
    {
        foreach (ReadOnlyMemory<byte> part in Parts())
        {
            cancellation.ThrowIfCancellationRequested();
            output.Write(part.Span);
        }
    }

    public async Task WriteToAsync(Stream output, CancellationToken cancellation)
    {
        foreach (ReadOnlyMemory<byte> part in Parts())
        {
            await output.WriteAsync(part, cancellation).ConfigureAwait(false);
        }
    }

    public void Dispose() => chunks.Dispose();

    // Small chunks are gathered, so that an unbuffered stream gets few writes. Each part is valid until the next.
    private IEnumerable<ReadOnlyMemory<byte>> Parts()
    {
        yield return HeaderFormat.Write(Header, Directory);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(Math.Max(BufferSize, chunks.Stores.Max(store => store.Lengths.Max()) + Checksum.Size));
        foreach (var (_, payload) in extras)
        {
            yield return payload;
            Checksum.Write(payload.Span, buffer);
            yield return buffer.AsMemory(0, Checksum.Size);
        }

        int used = 0;
        foreach (var (store, chunk) in chunks.Stores.SelectMany(store => store.Lengths.Select((_, chunk) => (store, chunk))))
        {
            int length = store.Lengths[chunk];
            if (length > buffer.Length - used - Checksum.Size)
            {
                yield return buffer.AsMemory(0, used);
                used = 0;
            }

            if (length > 0)
            {
                store.Read(chunk, buffer.AsSpan(used));
                Checksum.Write(buffer.AsSpan(used, length), buffer.AsSpan(used + length));
                used += length + Checksum.Size;
            }
        }

        yield return buffer.AsMemory(0, used);
        ArrayPool<byte>.Shared.Return(buffer);
    }
}
