using System.Numerics;

namespace WaveletCodec.Coders.Graphics;

/// <summary>Numbers pixels in the order in which they are first met. Number 0 is the pixel of all zeros.</summary>
internal sealed class PixelDictionary
{
    // Where a pixel lies in the table does not show in a file, and a seed keeps a file from choosing pixels that all collide.
    private readonly ulong multiplier = (ulong)Random.Shared.NextInt64() | 0x8000_0000_0000_0001;
    private readonly int pixelBytes;
    private byte[] pixels;
    private uint[] slots = new uint[512];
    private uint count = 1, latest;

    public PixelDictionary(int pixelBytes) => (this.pixelBytes, pixels) = (pixelBytes, new byte[slots.Length / 2 * pixelBytes]);

    public ReadOnlySpan<byte> this[uint number] => pixels.AsSpan((int)number * pixelBytes, pixelBytes);

    /// <summary>The pixel's number, which is the next one if the pixel is new.</summary>
    public uint Find(ReadOnlySpan<byte> pixel)
    {
        if (pixel.SequenceEqual(this[latest]))
        {
            return latest;
        }

        if (!pixel.ContainsAnyExcept((byte)0))
        {
            return latest = 0;
        }

        ref uint slot = ref Slot(pixel);
        if (slot != 0)
        {
            return latest = slot;
        }

        pixel.CopyTo(pixels.AsSpan((int)count * pixelBytes));
        latest = slot = count++;
        if (count == slots.Length / 2)
        {
            Grow();
        }

        return latest;
    }

    private ref uint Slot(ReadOnlySpan<byte> pixel)
    {
        ulong hash = 0;
        foreach (byte part in pixel)
        {
            hash = (hash ^ (hash >> 32) ^ part) * multiplier;
        }

        int index = (int)(hash >> (64 - BitOperations.Log2((uint)slots.Length)));
        while (slots[index] != 0 && !pixel.SequenceEqual(this[slots[index]]))
        {
            index = (index + 1) & (slots.Length - 1);
        }

        return ref slots[index];
    }

    private void Grow()
    {
        Array.Resize(ref pixels, (int)Math.Min(Array.MaxLength, 2L * pixels.Length));
        slots = new uint[2 * slots.Length];
        for (uint number = 1; number < count; number++)
        {
            Slot(this[number]) = number;
        }
    }
}
