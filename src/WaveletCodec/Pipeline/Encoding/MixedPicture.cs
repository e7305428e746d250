using System.Runtime.InteropServices;
using WaveletCodec.Coders;
using WaveletCodec.Coders.Graphics;
using WaveletCodec.Container;
using WaveletCodec.Pixels;
using WaveletCodec.Segmentation;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>Parts an image into graphics tiles and a picture that shows through their holes, and joins the two again once that picture is coded.</summary>
/// <param name="image">The image.</param>
/// <param name="options">The effort and the tune.</param>
/// <param name="keepsAlpha">Whether the tiles hold all the alpha, exactly.</param>
/// <param name="workers">The threads.</param>
internal sealed class MixedPicture(ImageRows image, EncodeOptions options, bool keepsAlpha, Workers workers)
{
    // Holes are found again only when the step has moved by this factor, which saves time and keeps a search's sizes smooth.
    private const float MostDrift = 1.5f;

    private HoleMask?[] masks = [];
    private float maskStep;
    private TileGrid grid;

    /// <summary>Whether the latest tiles leave anything to the wavelet.</summary>
    public bool HasHoles => masks.Any(mask => !mask!.IsEmpty);

    /// <summary>What the wavelet should code under the latest tiles.</summary>
    public ImageRows Underneath => new(image.Info with { Layout = image.Info.Layout.InFileOrder }, PaintedStrips);

    private int StripHeight => Batching.PixelRows(grid.Shift, image.Info.Width, image.Info.Layout, workers);

    /// <summary>Codes the graphics to go with a wavelet picture of this step.</summary>
    public PixelTiles CodeGraphics(float step)
    {
        var tiles = new PixelTiles(image.Info, PixelPass.GraphicsShift);
        var settings = new GraphicsSettings(options.Effort) { Slack = step, IsVisual = options.Tune == Tune.Visual, KeepsAlpha = keepsAlpha };
        if (step > maskStep * MostDrift || step * MostDrift < maskStep)
        {
            (grid, masks, maskStep) = (tiles.Grid, new HoleMask[tiles.Grid.Count], step);
        }

        foreach (var (strip, top) in StripBuffer.Of(image, StripHeight, workers))
        {
            ForTiles(strip, top, (tile, area) =>
            {
                using var arena = new Arena();
                PixelView pixels = strip.Crop(area);
                masks[tile] ??= new HoleMask(pixels, step, keepsAlpha);
                tiles.Add(tile, GraphicsCoder.Encode(pixels, settings, masks[tile]!.Expand(arena, pixels), workers.Cancellation));
            });
        }

        return tiles;
    }

    /// <summary>Makes a file, and takes the chunks of its parts.</summary>
    public CodedImage Join(PixelTiles graphics, CodedImage? wavelet)
    {
        var (info, chunks) = (image.Info, wavelet?.Chunks ?? new FileChunks());
        Header header = wavelet?.Header ?? new(info.Width, info.Height, info.Layout.InFileOrder);
        return new(header with { Pixels = new() { Effort = options.Effort, GraphicsShift = graphics.MoveTo(chunks, ChunkKind.Graphics) } }, info.Metadata, chunks);
    }

    private IEnumerable<Strip> PaintedStrips(int rows)
    {
        foreach (var (strip, top) in StripBuffer.Of(image, StripHeight, workers))
        {
            // The strip is a copy, and nothing else reads it.
            var canvas = new PixelBuffer(MemoryMarshal.AsMemory(strip.Pixels), strip.Width, strip.Height, strip.Layout, strip.Stride);
            ForTiles(strip, top, (tile, area) =>
            {
                using var arena = new Arena();
                Underpainting.Paint(canvas.Crop(area), masks[tile]!.Expand(arena, strip.Crop(area)), keepsAlpha);
            });
            for (int y = 0; y < strip.Height; y += Math.Min(rows, strip.Height))
            {
                yield return new Strip(strip).Slice(y, rows);
            }
        }
    }

    // Gives each tile of a strip its number and its place in the strip.
    private void ForTiles(PixelView strip, int top, Action<int, Region> body)
    {
        int[] tiles = [.. grid.TilesOf(new Region(0, top, strip.Width, strip.Height))];
        workers.ForEach(tiles.Length, (item, _) => body(tiles[item], grid.Area(tiles[item]) with { Y = grid.Area(tiles[item]).Y - top }));
    }
}
