using System.Buffers;

namespace WaveletCodec.Container;

/// <summary>A whole file that has not been written yet.</summary>
internal sealed class CodedImage(Header header, ImageMetadata metadata, ChunkStore chunks) : IDisposable
{
    private const int BufferSize = 1 << 16;

    private readonly (int Type, ReadOnlyMemory<byte> Payload)[] extras = MetadataFormat.Write(metadata);

    public Header Header => header;

    public ChunkStore Chunks => chunks;

    public WaveletFileInfo Info => Directory.Describe(Header, metadata, HeaderFormat.Write(Header, Directory).Length);

    private ChunkDirectory Directory => new([.. extras.Select(extra => new ExtraChunk(extra.Type, extra.Payload.Length))], chunks.Lengths, []);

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
        byte[] buffer = ArrayPool<byte>.Shared.Rent(Math.Max(BufferSize, chunks.Lengths.Max() + Checksum.Size));
        foreach (var (_, payload) in extras)
        {
            yield return payload;
            Checksum.Write(payload.Span, buffer);
            yield return buffer.AsMemory(0, Checksum.Size);
        }

        int used = 0;
        for (int chunk = 0; chunk < chunks.Lengths.Length; chunk++)
        {
            int length = chunks.Lengths[chunk];
            if (length > buffer.Length - used - Checksum.Size)
            {
                yield return buffer.AsMemory(0, used);
                used = 0;
            }

            if (length > 0)
            {
                chunks.Read(chunk, buffer.AsSpan(used));
                Checksum.Write(buffer.AsSpan(used, length), buffer.AsSpan(used + length));
                used += length + Checksum.Size;
            }
        }

        yield return buffer.AsMemory(0, used);
        ArrayPool<byte>.Shared.Return(buffer);
    }
}
