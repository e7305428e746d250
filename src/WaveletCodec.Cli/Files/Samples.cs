using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace WaveletCodec.Cli.Files;

/// <summary>Small operations on interleaved, unsigned samples.</summary>
internal static class Samples
{
    extension(PixelLayout layout)
    {
        /// <summary>The channels besides alpha.</summary>
        public int ColorCount => layout.Channels - (layout.HasAlpha ? 1 : 0);

        /// <summary>The bits that a sample needs.</summary>
        public int Bits => BitOperations.Log2((uint)(layout.MaxValue - layout.MinValue)) + 1;

        /// <summary>Such as "8-bit RGB with alpha".</summary>
        public string Description =>
            $"{layout.Bits}-bit {layout.ColorCount switch { 1 => "grey", 3 => "RGB", var count => $"{count}-channel" }}"
            + (layout.HasAlpha ? " with alpha" : "");
    }

    public static double BitsPerPixel(this ImageInfo image, long bytes) => 8.0 * bytes / image.Width / image.Height;

    /// <summary>Converts between big-endian and the processor's order, either way.</summary>
    public static void SwapWithBigEndian(Span<ushort> samples)
    {
        if (BitConverter.IsLittleEndian)
        {
            BinaryPrimitives.ReverseEndianness(samples, samples);
        }
    }

    /// <summary>Copies the first channels of each pixel, and its last if asked. The destination may start where the source does.</summary>
    public static void KeepChannels(ReadOnlySpan<byte> source, PixelLayout layout, int first, bool last, Span<byte> destination)
    {
        if (layout.BytesPerSample == 1)
        {
            KeepChannels(source, layout.Channels, first, last, destination);
        }
        else
        {
            KeepChannels(MemoryMarshal.Cast<byte, ushort>(source), layout.Channels, first, last, MemoryMarshal.Cast<byte, ushort>(destination));
        }
    }

    private static void KeepChannels<T>(ReadOnlySpan<T> source, int channels, int first, bool last, Span<T> destination)
    {
        for (int from = 0, to = 0; from < source.Length; from += channels)
        {
            for (int channel = 0; channel < first; channel++)
            {
                destination[to++] = source[from + channel];
            }

            if (last)
            {
                destination[to++] = source[from + channels - 1];
            }
        }
    }
}
