using WaveletCodec.Container;
using WaveletCodec.Restoration;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline;

/// <summary>Works back from the pixels that a caller wants to the coefficients and the chunks that those depend on.</summary>
internal sealed class DecodePlan
{
    public DecodePlan(Header header, Region? region = null, int reduce = 0)
    {
        Region wanted = region ?? header.Image;
        if (wanted is not { X: >= 0, Y: >= 0, Width: > 0, Height: > 0 } || wanted.Width > header.Width - wanted.X || wanted.Height > header.Height - wanted.Y)
        {
            throw new ArgumentException(
                $"The region of {wanted.Width}x{wanted.Height} pixels at {wanted.X},{wanted.Y} does not lie within the {header.Width}x{header.Height} image.");
        }

        (Header, Shape, Output) = (header, header.Decompose(), wanted.Shrink(reduce));
        SkippedLevels = Math.Min(reduce, header.Levels);
        ExtraHalvings = reduce - SkippedLevels;
        IsRestored = header.Restoration > 0 && reduce == 0;
        Region synthesized = Output.Enlarge(ExtraHalvings, header.Image.Shrink(SkippedLevels));
        Windows = Shape.Windows(IsRestored ? WholeCells.Grow(Restorer.Margin) : synthesized, SkippedLevels);
    }

    public Header Header { get; }

    public Decomposition Shape { get; }

    /// <summary>The wanted pixels, in the reduced image.</summary>
    public Region Output { get; }

    public int SkippedLevels { get; }

    /// <summary>The halvings asked for beyond the file's levels.</summary>
    public int ExtraHalvings { get; }

    public bool IsRestored { get; }

    /// <summary>The output, widened to the restoration filter's cells.</summary>
    public Region WholeCells => Output.Shrink(1).Enlarge(1, Header.Image);

    public Region[] Windows { get; }

    /// <summary>The columns and rows of the tiles that a layer is needed from. Coarser levels reach further.</summary>
    public Region Tiles(int layer)
    {
        int level = Math.Min(Header.Tiles.CoarsestLevelOf(layer), Header.Levels);
        return layer > 0 && level <= SkippedLevels ? default : Windows[level].Shrink(Header.TileShift - level);
    }

    public bool Needs(int layer, int tile) => !Tiles(layer).Intersect(Header.Tiles.Area(tile).Shrink(Header.TileShift)).IsEmpty;
}
