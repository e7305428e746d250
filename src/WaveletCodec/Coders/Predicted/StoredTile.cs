using WaveletCodec.Coders.Predicted.Levels;
using WaveletCodec.Pixels;

namespace WaveletCodec.Coders.Predicted;

/// <summary>A tile that prediction would make larger, such as one of noise: a mark, and then its pixels as they are.</summary>
internal static unsafe class StoredTile
{
    /// <summary>No chunk of the lane coder starts with this.</summary>
    public const byte Mark = 255;

    public static long Length(PixelView tile) => 1 + ((long)tile.Width * tile.Height * tile.Layout.BytesPerPixel);

    public static byte[] Write(PixelView tile)
    {
        byte[] chunk = new byte[Length(tile)];
        chunk[0] = Mark;
        tile.CopyRowsTo(new PixelBuffer(chunk.AsMemory(1), tile.Width, tile.Height, tile.Layout));
        return chunk;
    }

    /// <summary>Returns how many rows the chunk holds.</summary>
    public static int Read(Arena arena, ReadOnlySpan<byte> chunk, PixelBuffer tile)
    {
        PixelView view = tile.View;
        int rowBytes = view.Width * view.Layout.BytesPerPixel, rows = Math.Min((chunk.Length - 1) / rowBytes, view.Height);
        for (int y = 0; y < rows; y++)
        {
            chunk.Slice(1 + (y * rowBytes), rowBytes).CopyTo(tile.Line(0, y));
        }

        // Writing a sample again brings it into the layout's range.
        uint* keys = arena.Allocate<uint>(view.Width);
        for (int channel = 0; channel < view.Layout.Channels; channel++)
        {
            ChannelSamples samples = new(view, channel, tile.Pixels);
            for (int y = 0; y < rows; y++)
            {
                samples.Read(samples.Row(y), keys);
                samples.Write(samples.Row(y), keys);
            }
        }

        return rows;
    }
}
