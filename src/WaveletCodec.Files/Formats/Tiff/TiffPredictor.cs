using System.Numerics;

namespace WaveletCodec.Files.Formats.Tiff;

/// <summary>Differences along a row, of samples (TIFF 6.0, section 14) or of the bytes of floats (Adobe's TIFF Technical Note 3).</summary>
internal static class TiffPredictor
{
    public const int None = 1, Differences = 2, FloatingPoint = 3;

    /// <summary>Takes a row as it is stored to samples in the processor's order.</summary>
    public static void Undo(long predictor, Span<byte> row, Span<byte> scratch, TiffStorage storage)
    {
        int size = storage.Layout.BytesPerSample, channels = storage.SegmentChannels;

        // Only the dictionary coders have a predictor. Beside the others, the tag means nothing.
        switch (storage.Compression is TiffCompression.None or TiffCompression.PackBits ? None : predictor)
        {
            case None or 0:
                ByteOrder.Convert(row, size, storage.IsBigEndian);
                break;
            case Differences:
                ByteOrder.Convert(row, size, storage.IsBigEndian);
                Run(row, size, channels, undoes: true);
                break;
            case FloatingPoint:
                Accumulate(row, channels);
                row.CopyTo(scratch);
                GatherBytes(scratch, row, size);
                ByteOrder.Convert(row, size, isBigEndian: true);
                break;
            default:
                throw new NotSupportedException($"Its TIFF predictor, number {predictor}, cannot be read.");
        }
    }

    public static void Apply(Span<byte> row, PixelLayout layout) => Run(row, layout.BytesPerSample, layout.Channels, undoes: false);

    private static void Run(Span<byte> row, int size, int channels, bool undoes)
    {
        if (size == 1)
        {
            Run(row, channels, undoes);
        }
        else if (size == 2)
        {
            Run(MemoryMarshal.Cast<byte, ushort>(row), channels, undoes);
        }
        else
        {
            Run(MemoryMarshal.Cast<byte, uint>(row), channels, undoes);
        }
    }

    private static void Run<T>(Span<T> row, int channels, bool undoes)
        where T : struct, IBinaryInteger<T>
    {
        if (undoes)
        {
            Accumulate(row, channels);
            return;
        }

        int end = row.Length;
        for (; end - Vector<T>.Count >= channels; end -= Vector<T>.Count)
        {
            int start = end - Vector<T>.Count;
            (new Vector<T>(row[start..]) - new Vector<T>(row[(start - channels)..])).CopyTo(row[start..]);
        }

        while (--end >= channels)
        {
            row[end] -= row[end - channels];
        }
    }

    private static void Accumulate<T>(Span<T> row, int channels)
        where T : IBinaryInteger<T>
    {
        for (int channel = 0; channel < channels; channel++)
        {
            var sum = T.Zero;
            for (int at = channel; at < row.Length; at += channels)
            {
                row[at] = sum += row[at];
            }
        }
    }

    // The row holds all the highest bytes, then all the next, and so on.
    private static void GatherBytes(ReadOnlySpan<byte> planes, Span<byte> row, int size)
    {
        for (int plane = 0, from = 0; plane < size; plane++)
        {
            for (int to = plane; to < row.Length; to += size)
            {
                row[to] = planes[from++];
            }
        }
    }
}
