using System.Buffers;

namespace WaveletCodec.Support;

/// <summary>Shows native or pinned bytes, which someone else owns, as memory.</summary>
internal sealed unsafe class AddressMemory(nint address, int length) : MemoryManager<byte>
{
    /// <summary>Pins a span for as long as some work that needs memory takes.</summary>
    public static T Lend<T>(ReadOnlySpan<byte> bytes, Func<Memory<byte>, T> work)
    {
        fixed (byte* start = bytes)
        {
            return work(new AddressMemory((nint)start, bytes.Length).Memory);
        }
    }

    /// <summary>The memory that an image at an address covers.</summary>
    public static Memory<byte> OfImage(nint address, int width, int height, PixelLayout layout, int stride)
    {
        ArgumentOutOfRangeException.ThrowIfZero(address);
        ArgumentOutOfRangeException.ThrowIfNegative(stride);
        Int128 length = PixelView.BytesSpanned(width, height, Argument.NotNull(layout), stride);
        return length <= int.MaxValue
            ? new AddressMemory(address, (int)Int128.Max(0, length)).Memory
            : throw new ArgumentException($"{width}x{height} pixels take {length} bytes, more than one buffer can span. Go through them in strips.");
    }

    public override Span<byte> GetSpan() => new((void*)address, length);

    public override MemoryHandle Pin(int elementIndex = 0) => new((byte*)address + elementIndex);

    public override void Unpin()
    {
    }

    protected override void Dispose(bool disposing)
    {
    }
}
