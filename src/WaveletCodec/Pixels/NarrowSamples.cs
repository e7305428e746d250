using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pixels;

/// <summary>Moves 8-bit samples to and from the rows of a <see cref="NarrowFilter"/>, with no floats between.</summary>
internal static unsafe class NarrowSamples
{
    /// <summary>The most bytes in a pixel that the vector forms take.</summary>
    public const int LargestPixel = 4;

    private const int Shift = NarrowScales.SampleShift;

    /// <summary>Reads the sample at <paramref name="offset"/> in each pixel, less <paramref name="centre"/>.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Read(ReadOnlySpan<byte> row, int pixelSize, int offset, int centre, short* samples, bool useVectors)
    {
        nint x = 0, place = 0, step = pixelSize;
        fixed (byte* bytes = Fence.Input(row))
        {
            if (useVectors && pixelSize <= LargestPixel)
            {
                // Each of two loads gives four pixels. The high bytes get an index that makes them zero.
                Vector128<short> lanes = Vector128<short>.Indices, places = ((lanes & Vector128.Create((short)3)) * (short)pixelSize) + Vector128.Create((short)(offset | ~0xFF));
                Vector128<short> isFirst = Vector128.LessThan(lanes, Vector128.Create((short)4)), centres = Vector128.Create((short)centre);
                Vector128<byte> first = (places | ~isFirst).AsByte(), second = (places | isFirst).AsByte();
                byte* later = bytes + (4 * step);
                for (nint last = row.Length - (4 * step) - Vector128<byte>.Count; place <= last; x += Vector128<short>.Count, place += Vector128<short>.Count * step)
                {
                    Vector128<byte> values = Vector128.ShuffleNative(Vector128.Load(bytes + place), first) | Vector128.ShuffleNative(Vector128.Load(later + place), second);
                    ((values.AsInt16() - centres) << Shift).Store(samples + x);
                }
            }

            for (; place < row.Length; x++, place += step)
            {
                samples[x] = (short)((bytes[place + offset] - centre) << Shift);
            }
        }
    }

    /// <summary>Fills a row of pixels from the first bytes of words that <see cref="GatherPixels"/> made.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void CloseGaps(byte* words, int pixelSize, Span<byte> row, bool useVectors)
    {
        nint place = 0, step = Argument.InRange(pixelSize, 1, LargestPixel);
        using var output = Fence.Output(row);
        fixed (byte* bytes = output)
        {
            if (useVectors)
            {
                Vector128<byte> lanes = Vector128<byte>.Indices;
                Vector128<byte> order = (lanes + (lanes / (byte)pixelSize * (byte)(LargestPixel - pixelSize))) & Vector128.Create((byte)15);
                if (Avx2.IsSupported)
                {
                    // Each half closes its own gaps, and then the gap between the halves goes.
                    Vector256<int> each = Vector256<int>.Indices, joined = each + (Vector256.GreaterThan(each, Vector256.Create(pixelSize - 1)) & Vector256.Create(LargestPixel - pixelSize));
                    Vector256<byte> twice = Vector256.Create(order);
                    for (nint last = row.Length - Vector256<byte>.Count; place <= last; place += 8 * step, words += Vector256<byte>.Count)
                    {
                        Avx2.PermuteVar8x32(Avx2.Shuffle(Vector256.Load(words), twice).AsInt32(), joined).Store((int*)(bytes + place));
                    }
                }

                for (nint last = row.Length - Vector128<byte>.Count; place <= last; place += 4 * step, words += Vector128<byte>.Count)
                {
                    Vector128.ShuffleNative(Vector128.Load(words), order).Store(bytes + place);
                }
            }

            for (; place < row.Length; place += step, words += LargestPixel)
            {
                new ReadOnlySpan<byte>(words, pixelSize).CopyTo(new Span<byte>(bytes + place, pixelSize));
            }
        }
    }
}

/// <summary>Rounds four rows to samples about their centres, and makes a word of four bytes for each pixel.</summary>
internal readonly unsafe struct GatherPixels(short** rows, short* centres, short* words, int count) : IShortKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IShorts<T>
    {
        T unit = T.Of(1 << (15 - NarrowScales.SampleShift)), centre0 = T.Of(centres[0]), centre1 = T.Of(centres[1]), centre2 = T.Of(centres[2]), centre3 = T.Of(centres[3]);
        short* row0 = rows[0], row1 = rows[1], row2 = rows[2], row3 = rows[3], target = words;
        for (nint x = 0, end = count; x < end; x += T.Count, target += 2 * T.Count)
        {
            var (first, second) = T.Merge(
                T.Pair(centre0.AddProduct(T.Load(row0 + x), unit), centre1.AddProduct(T.Load(row1 + x), unit)),
                T.Pair(centre2.AddProduct(T.Load(row2 + x), unit), centre3.AddProduct(T.Load(row3 + x), unit)));
            first.Store(target);
            second.Store(target + T.Count);
        }
    }
}
