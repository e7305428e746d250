using System.IO.Hashing;

namespace WaveletCodec.Files.Formats.Png;

/// <summary>The content of a run of IDAT chunks, checked as it passes.</summary>
internal sealed class PngData(FileBytes file, long next, long end) : ForwardStream
{
    private readonly Crc32 checksum = new();
    private readonly byte[] ahead = new byte[1 << 16];
    private Memory<byte> waiting;
    private int leftInChunk;

    /// <summary>Whether more was asked for than there is.</summary>
    public bool RanOut { get; private set; }

    /// <summary>Set when a chunk's checksum fails.</summary>
    public bool IsDamaged { get; private set; }

    public bool HasMore => Fill();

    // The last byte is given alone. A Deflate stream that ends before it leaves it here, where it can be noticed.
    public override int Read(Span<byte> buffer)
    {
        RanOut |= !Fill();
        int count = Math.Min(buffer.Length, leftInChunk == 0 && waiting.Length > 1 ? waiting.Length - 1 : waiting.Length);
        waiting.Span[..count].CopyTo(buffer);
        waiting = waiting[count..];
        return count;
    }

    private bool Fill()
    {
        while (waiting.IsEmpty && next < end)
        {
            if (leftInChunk == 0)
            {
                var chunk = PngChunk.At(file, next) ?? throw new InvalidDataException("The file changed while it was read.");
                (next, leftInChunk) = (chunk.Start, chunk.Length);
                checksum.Reset();
                checksum.Append("IDAT"u8);
            }

            int count = Math.Min(leftInChunk, ahead.Length - 4), trailer = count == leftInChunk ? 4 : 0;
            file.Read(next, ahead.AsSpan(0, count + trailer));
            (waiting, next, leftInChunk) = (ahead.AsMemory(0, count), next + count + trailer, leftInChunk - count);
            checksum.Append(waiting.Span);
            if (trailer > 0 && checksum.GetCurrentHashAsUInt32() != BinaryPrimitives.ReadUInt32BigEndian(ahead.AsSpan(count)))
            {
                IsDamaged = true;
                throw new InvalidDataException("A checksum fails.");
            }
        }

        return !waiting.IsEmpty;
    }
}
