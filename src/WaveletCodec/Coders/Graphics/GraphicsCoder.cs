using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Graphics;

/// <summary>
/// Codes one tile of a screenshot or drawing, apart from all others, treating each pixel as one whole colour. Samples are interleaved.
/// A chunk's first byte is the size of the model, from 0 to 2, plus four times its kind of <see cref="Holes"/>.
/// </summary>
internal static unsafe class GraphicsCoder
{
    /// <summary>The mask is empty, or has a byte for each pixel, which is not zero where the pixel is left to the picture underneath.</summary>
    public static byte[] Encode(PixelView tile, GraphicsSettings settings, ReadOnlySpan<byte> mask, CancellationToken cancellation)
    {
        var holes = !mask.ContainsAnyExcept((byte)0) ? Holes.None : settings.KeepsAlpha && tile.Layout.HasAlpha ? Holes.WithAlpha : Holes.Whole;
        var palette = new Palette(tile.Layout, holes);
        using var buffer = new CodeBuffer();
        switch (settings.Effort)
        {
            case Effort.Fast:
                Encode<SmallModel>(tile, settings, palette, mask, buffer, cancellation);
                return [(byte)(4 * (int)holes), .. buffer.Bytes];
            case Effort.Balanced:
                Encode<MediumModel>(tile, settings, palette, mask, buffer, cancellation);
                return [(byte)((4 * (int)holes) + 1), .. buffer.Bytes];
            default:
                Encode<LargeModel>(tile, settings, palette, mask, buffer, cancellation);
                return [(byte)((4 * (int)holes) + 2), .. buffer.Bytes];
        }
    }

    /// <summary>
    /// Fills the buffer from the top, and says how many rows it wrote: fewer than all if the chunk is cut, and none if its first byte means nothing.
    /// To decode only the top of a tile, pass a shorter buffer and the tile's height.
    /// </summary>
    public static int Decode(ReadOnlySpan<byte> chunk, bool isCut, PixelBuffer tile, CancellationToken cancellation, int? height = null)
    {
        if (chunk.IsEmpty || chunk[0] / 4 > (int)(tile.View.Layout.HasAlpha ? Holes.WithAlpha : Holes.Whole))
        {
            return 0;
        }

        using var arena = new Arena();
        byte* bytes = arena.Allocate<byte>(chunk.Length - 1 + CodeSource.Padding);
        chunk[1..].CopyTo(new(bytes, chunk.Length - 1));
        var source = new CodeSource(bytes, chunk.Length - 1, isCut);
        var palette = new Palette(tile.View.Layout, (Holes)(chunk[0] / 4));
        var (width, rows) = (tile.View.Width, height ?? tile.View.Height);
        return (chunk[0] % 4) switch
        {
            0 => Decode<SmallModel>(new(arena, new(&source), palette, width, rows, null), palette, tile, cancellation),
            1 => Decode<MediumModel>(new(arena, new(&source), palette, width, rows, null), palette, tile, cancellation),
            2 => Decode<LargeModel>(new(arena, new(&source), palette, width, rows, null), palette, tile, cancellation),
            _ => 0,
        };
    }

    private static void Encode<TModel>(
        PixelView tile, GraphicsSettings settings, Palette palette, ReadOnlySpan<byte> mask, CodeBuffer buffer, CancellationToken cancellation)
        where TModel : struct, IGraphicsModel
    {
        using var arena = new Arena();
        var source = new SourceRow(arena, tile, palette, settings);
        var scan = new TileScan<RangeEncoder, TModel>(arena, new(buffer), palette, tile.Width, tile.Height, source);
        for (int y = 0; y < tile.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            source.Load(y, palette.Holes == Holes.None ? default : mask.Slice(y * tile.Width, tile.Width));
            scan.CodeRow();
        }

        scan.Decisions.Coder.Finish();
    }

    private static int Decode<TModel>(TileScan<RangeDecoder, TModel> scan, Palette palette, PixelBuffer tile, CancellationToken cancellation)
        where TModel : struct, IGraphicsModel
    {
        var view = tile.View;
        for (int y = 0; y < view.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            var colors = scan.CodeRow();
            if (scan.Decisions.IsExhausted)
            {
                return y;
            }

            palette.Write(colors, tile.Pixels.Span.Slice(y * view.Stride, view.Width * view.Layout.BytesPerPixel));
        }

        return view.Height;
    }
}
