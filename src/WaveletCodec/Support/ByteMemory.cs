using System.Buffers;
using System.Runtime.InteropServices;

namespace WaveletCodec.Support;

/// <summary>Shows memory of wider samples as bytes, without a copy.</summary>
internal sealed class ByteMemory<T>(Memory<T> samples) : MemoryManager<byte>
    where T : unmanaged
{
    public override Span<byte> GetSpan() => MemoryMarshal.AsBytes(samples.Span);

    public override unsafe MemoryHandle Pin(int elementIndex = 0)
    {
        MemoryHandle handle = samples.Pin();
        return new MemoryHandle(Unsafe.Add<byte>(handle.Pointer, elementIndex), pinnable: new Pinned(handle));
    }

    public override void Unpin()
    {
    }

    protected override void Dispose(bool disposing)
    {
    }

    private sealed class Pinned(MemoryHandle handle) : IPinnable
    {
        public MemoryHandle Pin(int elementIndex) => throw new NotSupportedException();

        public void Unpin() => handle.Dispose();
    }
}
