using System.Buffers;
using System.Runtime.InteropServices;

namespace WaveletCodec.Support;

/// <summary>Pooled bytes in a caller's hands. Once they are recalled, every use fails, since the pool will give them to another image.</summary>
internal sealed class LentMemory(Memory<byte> bytes) : MemoryManager<byte>
{
    private volatile bool isRecalled, hasEscaped;

    private Memory<byte> Bytes => isRecalled ? throw new ObjectDisposedException(nameof(DecodedImage), "Its pixels were used after it was disposed.") : bytes;

    /// <summary>Returns whether the bytes may go back to the pool. They may not if their array or address was handed out.</summary>
    public bool Recall()
    {
        isRecalled = true;
        return !hasEscaped;
    }

    public override Span<byte> GetSpan() => Bytes.Span;

    public override MemoryHandle Pin(int elementIndex = 0)
    {
        hasEscaped = true;
        return Bytes[elementIndex..].Pin();
    }

    public override void Unpin()
    {
    }

    protected override bool TryGetArray(out ArraySegment<byte> segment)
    {
        hasEscaped = true;
        return MemoryMarshal.TryGetArray(Bytes, out segment);
    }

    protected override void Dispose(bool disposing)
    {
    }
}
