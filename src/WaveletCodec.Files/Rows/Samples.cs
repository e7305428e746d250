namespace WaveletCodec.Files.Rows;

/// <summary>Small operations on interleaved samples of 1, 2 or 4 bytes, in the processor's order.</summary>
internal static class Samples
{
    public static uint Get(ReadOnlySpan<byte> samples, int size, int index) =>
        size == 1 ? samples[index] : size == 2 ? MemoryMarshal.Read<ushort>(samples[(2 * index)..]) : MemoryMarshal.Read<uint>(samples[(4 * index)..]);

    public static void Set(Span<byte> samples, int size, int index, uint value)
    {
        if (size == 1)
        {
            samples[index] = (byte)value;
        }
        else if (size == 2)
        {
            MemoryMarshal.Write(samples[(2 * index)..], (ushort)value);
        }
        else
        {
            MemoryMarshal.Write(samples[(4 * index)..], value);
        }
    }

    /// <summary>Fills the samples from numbers of so many bits, which follow each other from the highest bit down.</summary>
    public static void Unpack(ReadOnlySpan<byte> packed, int bits, Span<byte> samples, int size, bool isSigned = false)
    {
        long window = 0;
        for (int index = 0, count = samples.Length / size, next = 0, held = 0; index < count; index++, held -= bits)
        {
            for (; held < bits; held += 8)
            {
                window = (window << 8) | packed[next++];
            }

            long top = window << (64 - held);
            Set(samples, size, index, (uint)(isSigned ? top >> (64 - bits) : top >>> (64 - bits)));
        }
    }

    /// <summary>The inverse of <see cref="Unpack"/>, padded to a whole byte. The destination may start where the samples do.</summary>
    public static void Pack(ReadOnlySpan<byte> samples, int size, int bits, Span<byte> packed)
    {
        long window = 0, mask = (1L << bits) - 1;
        int next = 0, held = 0;
        for (int index = 0, count = samples.Length / size; index < count; index++)
        {
            window = (window << bits) | (Get(samples, size, index) & mask);
            for (held += bits; held >= 8; held -= 8)
            {
                packed[next++] = (byte)(window >> (held - 8));
            }
        }

        if (held > 0)
        {
            packed[next] = (byte)(window << (8 - held));
        }
    }

    public static int PackedBytes(long samples, int bits) => checked((int)(((samples * bits) + 7) / 8));

    /// <summary>Copies the first channels of each pixel, and its last if asked. The destination may start where the source does.</summary>
    public static void KeepChannels(ReadOnlySpan<byte> source, PixelLayout layout, int first, bool last, Span<byte> destination)
    {
        var (size, channels) = (layout.BytesPerSample, layout.Channels);
        for (int from = 0, to = 0; from < source.Length / size; from += channels)
        {
            for (int channel = 0; channel < first; channel++)
            {
                Set(destination, size, to++, Get(source, size, from + channel));
            }

            if (last)
            {
                Set(destination, size, to++, Get(source, size, from + channels - 1));
            }
        }
    }
}
