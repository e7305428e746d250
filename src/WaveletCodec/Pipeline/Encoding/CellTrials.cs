using WaveletCodec.Coders.Graphics;
using WaveletCodec.Coders.Predicted;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>Chooses between two ways to code a cell of a picture, by coding a part of it in both with the quickest models.</summary>
internal sealed class CellTrials(PredictedTerms terms, GraphicsSettings settings, CancellationToken cancellation)
{
    private const int BandRows = 48, DeepBandRows = 16, SquareSide = 64;

    // A band of fewer bytes is blank, and says nothing about the rest.
    private const int TellingBytes = 64;

    // What a byte of graphics counts as. They gain more from the rest of their tile than prediction does, but take three times as long on deep samples.
    private const double GraphicsWeight = 0.97, DeepGraphicsWeight = 1.3;

    /// <summary>Whether the cell should go to the graphics coder.</summary>
    public bool IsDrawn(PixelView cell)
    {
        if (GraphicsContent.Suits(cell) is { } suits)
        {
            return suits;
        }

        bool isDeep = cell.Layout.BytesPerSample > 1;
        PixelView part = Middle(cell, cell.Width, isDeep ? DeepBandRows : BandRows);
        int drawn = Drawn(part);
        if (drawn < TellingBytes && part.Height < cell.Height)
        {
            (part, drawn) = (cell, Drawn(cell));
        }

        return (isDeep ? DeepGraphicsWeight : GraphicsWeight) * drawn < Predicted(part, terms);
    }

    /// <summary>Whether the bound, which gave a chunk of so many bytes, may be worth nothing. Where prediction is all but perfect, as on a ramp, rounding only adds noise.</summary>
    public bool MayBeSmallerExact(PixelView cell, int boundedBytes)
    {
        PixelView part = Middle(cell, SquareSide, SquareSide);
        return cell.Width * cell.Height <= 4 * SquareSide * SquareSide || 128L * boundedBytes < (long)cell.Width * cell.Height * cell.Layout.Channels
            || Predicted(part, terms with { Bound = 0 }) <= 1.125 * Predicted(part, terms);
    }

    private static PixelView Middle(PixelView cell, int width, int height) =>
        cell.Crop(new Region((cell.Width - width) / 2, (cell.Height - height) / 2, width, height).Intersect(new(0, 0, cell.Width, cell.Height)));

    private static int Predicted(PixelView part, PredictedTerms terms) => PredictedCoder.Encode(part, Effort.Fast, terms, new()).Length;

    private int Drawn(PixelView part) => GraphicsCoder.Encode(part, settings with { Effort = Effort.Fast }, [], cancellation).Length;
}
