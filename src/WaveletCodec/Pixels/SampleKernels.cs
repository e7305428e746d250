using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace WaveletCodec.Pixels;

/// <summary>Reads and writes the samples of a row of bytes. Where four pixels fit a vector, shuffles take them four at a time.</summary>
internal static unsafe class SampleKernels
{
    private const int PixelsAtOnce = 4;

    /// <summary>Reads the sample at <paramref name="offset"/> in each pixel, less <paramref name="centre"/>.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Read(ReadOnlySpan<byte> row, int pixelSize, int offset, SampleType type, float centre, float* samples, bool useVectors)
    {
        int size = SizeOf(type), count = row.Length / pixelSize, x = 0, spare = 32 - (8 * size);
        int kept = type is SampleType.Signed8 or SampleType.Signed16 ? -1 : (1 << (8 * size)) - 1;
        fixed (byte* bytes = Fence.Input(row))
        {
            if (useVectors && pixelSize <= PixelsAtOnce)
            {
                // Each sample goes to the top of a lane, so that shifting it down spreads its sign.
                Vector128<int> first = (Vector128<int>.Indices * pixelSize) + Vector128.Create(offset);
                Vector128<byte> order = ((first << spare) | (size == 2 ? (first + Vector128<int>.One) << 24 : default)).AsByte();
                if (Avx512BW.IsSupported)
                {
                    // The same in each quarter of a vector, once that has been given its four pixels.
                    Vector512<int> quarters = ((Vector512<int>.Indices >> 2) * pixelSize) + (Vector512<int>.Indices & Vector512.Create(3));
                    Vector512<byte> orders = Vector512.Create(order);
                    for (; (x * pixelSize) + Vector512<byte>.Count <= row.Length; x += Vector512<int>.Count)
                    {
                        Vector512<byte> spread = Avx512F.PermuteVar16x32(Vector512.Load(bytes + (x * pixelSize)).AsInt32(), quarters).AsByte();
                        Vector512<int> values = Avx512BW.Shuffle(spread, orders).AsInt32();
                        (Vector512.ConvertToSingle((values >> spare) & Vector512.Create(kept)) - Vector512.Create(centre)).Store(samples + x);
                    }
                }

                for (; (x * pixelSize) + Vector128<byte>.Count <= row.Length; x += PixelsAtOnce)
                {
                    Vector128<int> values = Vector128.ShuffleNative(Vector128.Load(bytes + (x * pixelSize)), order).AsInt32();
                    (Vector128.ConvertToSingle((values >> spare) & Vector128.Create(kept)) - Vector128.Create(centre)).Store(samples + x);
                }
            }

            for (; x < count; x++)
            {
                byte* sample = bytes + ((nint)x * pixelSize) + offset;
                samples[x] = ((size == 1 ? (sbyte)*sample : Unsafe.ReadUnaligned<short>(sample)) & kept) - centre;
            }
        }
    }

    /// <summary>Fills a row of pixels from one row of integers per channel, <paramref name="stride"/> apart.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Write(int* samples, nint stride, int channels, SampleType type, Span<byte> row, bool useVectors)
    {
        int size = SizeOf(type), pixelSize = channels * size, count = row.Length / pixelSize, x = 0;
        using var output = Fence.Output(row);
        fixed (byte* bytes = output)
        {
            if (useVectors && pixelSize <= PixelsAtOnce)
            {
                // A pixel is gathered in each lane, and then the gaps are closed.
                Span<byte> places = stackalloc byte[Vector128<byte>.Count];
                for (int place = 0; place < places.Length; place++)
                {
                    places[place] = (byte)(((place / pixelSize * sizeof(int)) + (place % pixelSize)) & 15);
                }

                Vector128<byte> order = MemoryMarshal.Read<Vector128<byte>>(places);
                x = Avx512BW.IsSupported ? WriteSixteens(samples, stride, channels, size, Vector512.Create(order), bytes, row.Length) : 0;
                Vector<int> mask = new((1 << (8 * size)) - 1);
                int* pixels = Fence.Stack(stackalloc int[Vector<int>.Count]);
                for (nint place = (nint)x * pixelSize, last = row.Length - Vector<byte>.Count; place <= last; x += Vector<int>.Count)
                {
                    Vector<int> gathered = Vector.Load(samples + ((channels - 1) * stride) + x) & mask;
                    for (nint channel = channels - 2; channel >= 0; channel--)
                    {
                        gathered = (size == 1 ? gathered << 8 : gathered << 16) | (Vector.Load(samples + (channel * stride) + x) & mask);
                    }

                    gathered.Store(pixels);
                    for (int lane = 0; lane < Vector<int>.Count; lane += PixelsAtOnce, place += PixelsAtOnce * pixelSize)
                    {
                        Vector128.ShuffleNative(Vector128.Load(pixels + lane).AsByte(), order).Store(bytes + place);
                    }
                }
            }

            for (int channel = 0; channel < channels; channel++)
            {
                WriteChannel(samples + (channel * stride), x, count, bytes + (channel * size), pixelSize, size);
            }
        }
    }

    // Each quarter of a vector closes its own gaps, and then the quarters move together. Returns how many pixels are written.
    [MethodImpl(Kernel.Inline)]
    private static int WriteSixteens(int* samples, nint stride, int channels, int size, Vector512<byte> orders, byte* bytes, nint length)
    {
        int x = 0, pixelSize = channels * size;
        Vector512<int> mask = Vector512.Create((1 << (8 * size)) - 1), lanes = Vector512<int>.Indices;
        Vector512<int> quarters = lanes + (lanes / Vector512.Create(pixelSize) * (PixelsAtOnce - pixelSize));
        for (nint place = 0; place + Vector512<byte>.Count <= length; x += Vector512<int>.Count, place += Vector512<int>.Count * pixelSize)
        {
            Vector512<int> gathered = Vector512.Load(samples + ((channels - 1) * stride) + x) & mask;
            for (nint channel = channels - 2; channel >= 0; channel--)
            {
                gathered = (gathered << (8 * size)) | (Vector512.Load(samples + (channel * stride) + x) & mask);
            }

            Avx512F.PermuteVar16x32(Avx512BW.Shuffle(gathered.AsByte(), orders).AsInt32(), quarters).Store((int*)(bytes + place));
        }

        return x;
    }

    private static void WriteChannel(int* samples, nint start, nint end, byte* bytes, int pixelSize, int size)
    {
        for (nint x = start; x < end; x++)
        {
            if (size == 1)
            {
                bytes[x * pixelSize] = (byte)samples[x];
            }
            else
            {
                Unsafe.WriteUnaligned(bytes + (x * pixelSize), (short)samples[x]);
            }
        }
    }

    private static int SizeOf(SampleType type) => type is SampleType.Unsigned8 or SampleType.Signed8 ? 1 : 2;
}
