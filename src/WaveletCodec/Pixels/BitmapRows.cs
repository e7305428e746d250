using System.Runtime.Intrinsics;

namespace WaveletCodec.Pixels;

/// <summary>Copies a row between layouts of one sample type and order that differ in padding, in premultiplying, or by a dropped channel.</summary>
internal static class BitmapRows
{
    public static void Copy(PixelView source, int y, PixelBuffer destination, int row)
    {
        (PixelLayout from, PixelLayout to) = (source.Layout, destination.View.Layout);
        bool changesAlpha = from.HasAlpha && to.HasAlpha && from.IsPremultiplied != to.IsPremultiplied;
        if (from.Channels == to.Channels && from.ColorChannels == to.ColorChannels && !changesAlpha && !to.HasPadding)
        {
            for (int plane = 0; plane < to.Planes; plane++)
            {
                source.Line(plane, y).CopyTo(destination.Line(plane, row));
            }
        }
        else if (from is { Channels: 4, ColorChannels: 3, MaxValue: byte.MaxValue, BytesPerSample: 1, IsPlanar: false } && to.ColorChannels == 3)
        {
            CopyBytes(source.Line(0, y), destination.Line(0, row), to, changesAlpha);
        }
        else
        {
            CopyValues(source, y, destination, row, changesAlpha);
        }
    }

    /// <summary>Four bytes a pixel, each colour times alpha over 255, rounded.</summary>
    public static void Premultiply(ReadOnlySpan<byte> source, Span<byte> destination, bool usesVectors)
    {
        int place = 0;
        Vector128<byte> alphaOrder = Vector128<byte>.Indices | Vector128.Create((byte)3), alphaLanes = Vector128.Create(0xFF000000).AsByte();
        for (; usesVectors && place + Vector128<byte>.Count <= source.Length; place += Vector128<byte>.Count)
        {
            Vector128<byte> pixels = Vector128.Create(source[place..]), alphas = Vector128.Shuffle(pixels, alphaOrder) | alphaLanes;
            Vector128<ushort> lower = Over255(Vector128.WidenLower(pixels) * Vector128.WidenLower(alphas));
            Vector128.Narrow(lower, Over255(Vector128.WidenUpper(pixels) * Vector128.WidenUpper(alphas))).CopyTo(destination[place..]);
        }

        for (; place < source.Length; place++)
        {
            destination[place] = place % 4 == 3 ? source[place] : (byte)(((source[place] * source[place | 3]) + 127) / 255);
        }

        static Vector128<ushort> Over255(Vector128<ushort> product)
        {
            product += Vector128.Create((ushort)128);
            return (product + (product >> 8)) >> 8;
        }
    }

    // The bitmaps of user interfaces, which deserve to be quick.
    private static void CopyBytes(ReadOnlySpan<byte> source, Span<byte> destination, PixelLayout to, bool changesAlpha)
    {
        if (changesAlpha && to.IsPremultiplied)
        {
            Premultiply(source, destination, Kernel.VectorBits > 0);
            return;
        }

        for (int from = 0, place = 0, size = to.Channels; from < source.Length; from += 4, place += size)
        {
            int alpha = changesAlpha ? source[from + 3] : byte.MaxValue;
            for (int channel = 0; channel < 3; channel++)
            {
                int value = source[from + channel];
                destination[place + channel] = (byte)(alpha is 0 or byte.MaxValue ? value : Math.Min(255, ((value * 255) + (alpha / 2)) / alpha));
            }

            if (size == 4)
            {
                destination[place + 3] = (byte)alpha;
            }
        }
    }

    private static void CopyValues(PixelView source, int y, PixelBuffer destination, int row, bool changesAlpha)
    {
        (PixelLayout from, PixelLayout to, int width) = (source.Layout, destination.View.Layout, source.Width);
        using var given = new ValueRow(from, width);
        using var made = new ValueRow(to, width);
        Span<double> values = given.Read(source, y), results = made.Values;
        (double none, double full) = from.IsFloat ? (0, 1) : (from.Least, from.Most);
        for (int x = 0, colors = to.ColorChannels; x < width; x++)
        {
            Span<double> pixel = values.Slice(x * from.Channels, from.Channels), result = results.Slice(x * to.Channels, to.Channels);
            result[^1] = to.HasAlpha ? pixel[^1] : full;
            double opacity = (pixel[^1] - none) / (full - none), factor = !changesAlpha ? 1 : to.IsPremultiplied ? opacity : opacity > 0 ? 1 / opacity : 1;
            for (int channel = 0; channel < colors; channel++)
            {
                // The luma of ITU-R BT.709, whose primaries are those of sRGB.
                double value = from.ColorChannels == colors ? pixel[channel] : (0.2126 * pixel[0]) + (0.7152 * pixel[1]) + (0.0722 * pixel[2]);
                result[channel] = factor == 1 ? value : none + ((value - none) * factor);
            }
        }

        made.Write(destination, row);
    }
}
