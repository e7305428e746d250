using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Restoration;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>Works back from the pixels that a caller wants to the coefficients and the chunks that those depend on.</summary>
internal sealed class DecodePlan
{
    public DecodePlan(WaveletCoding coding, Region? region = null, int reduce = 0)
    {
        Region wanted = region ?? coding.Image;
        (Coding, Shape, Output) = (coding, coding.Decompose(), wanted.Shrink(reduce));
        SkippedLevels = Math.Min(reduce, coding.Levels);
        ExtraHalvings = reduce - SkippedLevels;
        IsRestored = coding.Restoration > 0 && reduce == 0;
        Region synthesized = Output.Enlarge(ExtraHalvings, coding.Image.Shrink(SkippedLevels));
        Windows = Shape.Windows(IsRestored ? WholeCells.Grow(Restorer.Margin) : synthesized, SkippedLevels);
    }

    public WaveletCoding Coding { get; }

    public Decomposition Shape { get; }

    /// <summary>The wanted pixels, in the reduced image.</summary>
    public Region Output { get; }

    public int SkippedLevels { get; }

    /// <summary>The halvings asked for beyond the file's levels.</summary>
    public int ExtraHalvings { get; }

    public bool IsRestored { get; }

    /// <summary>The output, widened to the restoration filter's cells.</summary>
    public Region WholeCells => Output.Shrink(1).Enlarge(1, Coding.Image);

    public Region[] Windows { get; }

    /// <summary>The columns and rows of the tiles that a layer is needed from. Coarser levels reach further.</summary>
    public Region Tiles(int layer)
    {
        int level = Math.Min(Coding.CoarsestLevelOf(layer), Coding.Levels);
        return layer >= Coding.Layering.Needed(SkippedLevels + ExtraHalvings) ? default : Coding.Tiles.Touched(Windows[level], level);
    }

    public bool Needs(int layer, int tile) => !Tiles(layer).Intersect(Coding.Tiles.Touched(Coding.Tiles.Area(tile))).IsEmpty;
}
