using System.Runtime.InteropServices;
using WaveletCodec.Coders.Graphics;
using WaveletCodec.Pixels;

namespace WaveletCodec.Segmentation;

/// <summary>Paints over the pixels that graphics will cover with what is cheapest for the wavelet: the holes' own colours, fading into its zero.</summary>
internal static class Underpainting
{
    // Colours are spread on a grid of cells of 4x4 pixels, over about 64 pixels.
    private const int CellShift = 2, Doublings = 4;

    /// <param name="tile">The pixels, which are changed in place.</param>
    /// <param name="mask">The tile's holes, as <see cref="HoleMask.Expand"/> gives them.</param>
    /// <param name="keepsAlpha">Whether graphics cover all the alpha.</param>
    public static void Paint(PixelBuffer tile, ReadOnlySpan<byte> mask, bool keepsAlpha)
    {
        var (view, layout) = (tile.View, tile.View.Layout);
        float[][] cells = new float[layout.Channels][];
        for (int channel = 0; !mask.IsEmpty && channel < (keepsAlpha ? layout.ColorChannels : layout.Channels); channel++)
        {
            cells[channel] = Spread(view, mask, channel);
        }

        byte[] blank = new byte[view.Width * layout.BytesPerPixel];
        for (int index = 0; index < view.Width * layout.Channels; index++)
        {
            Put(blank, layout, index, RowReader.Centre(layout, index % layout.Channels));
        }

        for (int y = 0; y < view.Height; y++)
        {
            Checkpoint.Pass();
            if (mask.IsEmpty)
            {
                blank.CopyTo(tile.Line(0, y));
                continue;
            }

            for (int channel = 0; channel < layout.Channels; channel++)
            {
                PaintRow(tile.Line(0, y), layout, channel, mask.Slice(y * view.Width, view.Width), cells[channel], y);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static float[] Spread(PixelView tile, ReadOnlySpan<byte> mask, int channel)
    {
        var pixels = new TilePixels(tile, new Palette(tile.Layout, Holes.None));
        int columns = Integers.ShiftUp(tile.Width, CellShift), centre = RowReader.Centre(tile.Layout, channel);
        float[] cells = new float[columns * Integers.ShiftUp(tile.Height, CellShift)];
        byte[] counts = new byte[cells.Length];
        for (int y = 0; y < tile.Height; y++)
        {
            var holes = mask.Slice(y * tile.Width, tile.Width);
            for (int x = Math.Max(0, holes.IndexOf((byte)1)), last = holes.LastIndexOf((byte)1); x <= last; x++)
            {
                int cell = ((y >> CellShift) * columns) + (x >> CellShift);
                cells[cell] += holes[x] * (pixels.Sample(pixels.At(x, y), channel) - centre);
                counts[cell] += holes[x];
            }
        }

        for (int cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = counts[cell] == 0 ? float.NaN : cells[cell] / counts[cell];
        }

        Inpainting.Fill(cells, columns, Doublings);
        return cells;
    }

    // With no cells the channel is blank throughout, holes included.
    [MethodImpl(Kernel.Hot)]
    private static void PaintRow(Span<byte> row, PixelLayout layout, int channel, ReadOnlySpan<byte> holes, float[]? cells, int y)
    {
        int columns = Integers.ShiftUp(holes.Length, CellShift), centre = RowReader.Centre(layout, channel), channels = layout.Channels;
        Span<float> line = stackalloc float[columns];
        line.Clear();
        if (cells is not null)
        {
            var (top, bottom, down) = Inpainting.Neighbours(y, CellShift, cells.Length / columns);
            for (int column = 0; column < columns; column++)
            {
                line[column] = cells[(top * columns) + column] + ((cells[(bottom * columns) + column] - cells[(top * columns) + column]) * down);
            }
        }

        for (int x = 0; x < holes.Length; x++)
        {
            if (holes[x] == 0 || cells is null)
            {
                var (left, right, across) = Inpainting.Neighbours(x, CellShift, columns);
                Put(row, layout, (x * channels) + channel, centre + (int)MathF.Floor(line[left] + ((line[right] - line[left]) * across) + 0.5f));
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Put(Span<byte> row, PixelLayout layout, int index, int sample)
    {
        if (layout.BytesPerSample == 1)
        {
            row[index] = (byte)sample;
        }
        else
        {
            MemoryMarshal.Write(row[(2 * index)..], (ushort)sample);
        }
    }
}
