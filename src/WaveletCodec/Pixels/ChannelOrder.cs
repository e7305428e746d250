using System.Numerics;
using System.Runtime.InteropServices;

namespace WaveletCodec.Pixels;

/// <summary>Moves samples between a caller's order and a file's, which is interleaved RGB. Every bit of each is kept.</summary>
internal static class ChannelOrder
{
    /// <summary>Copies a row of a view into the file's order, and refuses a sample outside the layout's range.</summary>
    public static void Gather(PixelView view, int y, Span<byte> row)
    {
        PixelLayout layout = view.Layout;
        if (layout is { IsPlanar: false, IsBgr: false })
        {
            view.Line(0, y).CopyTo(row);
        }
        else
        {
            for (int channel = 0, size = layout.BytesPerSample; channel < layout.Channels; channel++)
            {
                int slot = RowReader.Slot(layout, channel);
                Move(layout.IsPlanar ? view.Line(slot, y) : view.Line(0, y)[(slot * size)..], layout.PixelSize, row[(channel * size)..], layout.BytesPerPixel, size, view.Width);
            }
        }

        if (!layout.IsWide && layout.Range + 1 != 1 << (8 * layout.BytesPerSample))
        {
            CheckRange(row, layout);
        }
    }

    /// <summary>Copies a row in a file's order into a buffer with the same channels and sample type.</summary>
    public static void Scatter(ReadOnlySpan<byte> row, PixelBuffer buffer, int y)
    {
        PixelLayout layout = buffer.View.Layout;
        for (int channel = 0, size = layout.BytesPerSample; channel < layout.Channels; channel++)
        {
            int slot = RowReader.Slot(layout, channel);
            Move(row[(channel * size)..], layout.BytesPerPixel, layout.IsPlanar ? buffer.Line(slot, y) : buffer.Line(0, y)[(slot * size)..], layout.PixelSize, size, buffer.View.Width);
        }
    }

    private static void Move(ReadOnlySpan<byte> source, int sourceStep, Span<byte> destination, int destinationStep, int size, int count)
    {
        for (int part = 0; part < size; part++)
        {
            for (int x = 0; x < count; x++)
            {
                destination[(x * destinationStep) + part] = source[(x * sourceStep) + part];
            }
        }
    }

    private static void CheckRange(ReadOnlySpan<byte> row, PixelLayout layout)
    {
        int? outside = layout.SampleType switch
        {
            SampleType.Unsigned8 => FirstOutside<byte>(row, layout),
            SampleType.Signed8 => FirstOutside<sbyte>(row, layout),
            SampleType.Unsigned16 => FirstOutside<ushort>(row, layout),
            _ => FirstOutside<short>(row, layout),
        };
        if (outside is { } sample)
        {
            throw RowReader.OutOfRange(sample, layout);
        }
    }

    private static int? FirstOutside<T>(ReadOnlySpan<byte> row, PixelLayout layout)
        where T : unmanaged, IBinaryInteger<T>
    {
        ReadOnlySpan<T> samples = MemoryMarshal.Cast<byte, T>(row);
        int place = samples.IndexOfAnyExceptInRange(T.CreateTruncating(layout.MinValue), T.CreateTruncating(layout.MaxValue));
        return place < 0 ? null : int.CreateTruncating(samples[place]);
    }
}
