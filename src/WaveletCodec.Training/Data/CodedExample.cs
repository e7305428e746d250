using WaveletCodec.Container;
using WaveletCodec.Entropy;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Pipeline;
using WaveletCodec.Tiles;
using WaveletCodec.Transforms;

namespace WaveletCodec.Training.Data;

/// <summary>Runs the real encoder on a crop, which is one tile, with a model that need not be the shipped one.</summary>
internal static class CodedExample
{
    public static Header Header(PixelView crop, float step) => EncoderChoices.CreateHeader(ImageRows.Of(crop).Info, new EncodeOptions(), step);

    /// <summary>Returns the coefficients that a decoder would get.</summary>
    public static Coefficients Encode(Arena arena, PixelView crop, Header header, LearnedModel model, CoefficientObserver? observer = null)
    {
        using var analysis = new ImageAnalysis(header, new Workers(1));
        using var discarded = new CodeBuffer();
        var coder = new TileCoder(arena, header, analysis.Shape, model, observer);
        var decoded = new Coefficients(arena, analysis.Shape);

        // The layers share one buffer, in which a leading word stops any carry.
        discarded.Append(0);
        RangeEncoder[] layers = [.. Enumerable.Repeat(new RangeEncoder(discarded), header.Tiles.Layers)];
        analysis.Push(crop, 0, crop.Height, (tile, _) => coder.Code<RangeEncoder>(EncodePass.Job(header, analysis, tile) with { IsLearned = true, Target = decoded }, layers));
        return decoded;
    }
}
