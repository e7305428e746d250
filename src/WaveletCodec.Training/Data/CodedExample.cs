using WaveletCodec.Coders;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;
using WaveletCodec.Transforms;

namespace WaveletCodec.Training.Data;

/// <summary>Runs the real encoder on a crop, which is one tile, with a model that need not be the shipped one.</summary>
internal static class CodedExample
{
    public static WaveletCoding Coding(PixelView crop, float step) => EncoderChoices.Coding(ImageRows.Of(crop).Info, new EncodeOptions(), step);

    /// <summary>Returns the coefficients that a decoder would get.</summary>
    public static Coefficients Encode(Arena arena, PixelView crop, WaveletCoding coding, LearnedModel model, CoefficientObserver? observer = null)
    {
        using var analysis = new ImageAnalysis(coding, new Workers(1));
        var models = new TileModels(arena, coding, analysis.Shape) { Networks = model, Observer = observer };
        var decoded = new Coefficients(arena, analysis.Shape);
        var encoder = new TileEncoder(coding, new TileBands(arena, coding, analysis.Shape), models, analysis.Coefficients, new TileOutput(decoded));
        foreach (TileRange tiles in analysis.Push(new Strip(crop)))
        {
            encoder.Encode(coding.Tiles.Area(tiles.First), only: encoder.Writers.Length - 1).Chunks.Dispose();
        }

        return decoded;
    }
}
