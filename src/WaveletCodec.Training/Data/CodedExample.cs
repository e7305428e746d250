using WaveletCodec.Coders;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Modeling.Tabled;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;
using WaveletCodec.Transforms;

namespace WaveletCodec.Training.Data;

/// <summary>Runs the real encoder on a crop, with a model that need not be the shipped one.</summary>
internal static class CodedExample
{
    public static WaveletCoding Coding(PixelView crop, float step) => EncoderChoices.Coding(ImageRows.Of(crop).Info, new EncodeOptions(), step);

    /// <summary>A coding with a step drawn at random. For the eye its step offsets vary too, so that the tune stays free to change.</summary>
    public static WaveletCoding Draw(PixelView crop, Tune tune, Random random)
    {
        var coding = EncoderChoices.Coding(ImageRows.Of(crop).Info, new EncodeOptions { Tune = tune }, Corpus.DrawStep(random));
        return coding with { StepOffsets = [.. coding.StepOffsets.Select(offset => (sbyte)((offset * (0.5f + random.NextSingle())) + random.Next(-3, 4)))] };
    }

    /// <summary>One search makes examples that are nearly as good as those of two.</summary>
    public static TabledModel InOnePass(TabledModel model) => model with { Search = model.Search with { Passes = 1 } };

    /// <summary>Shows each coded run to an observer.</summary>
    public static void Watch(PixelView crop, WaveletCoding coding, TabledModel model, RunObserver observer)
    {
        using var arena = new Arena();
        Encode(arena, crop, coding, (model, observer));
    }

    /// <summary>Returns the coefficients that a decoder would get.</summary>
    public static Coefficients Decoded(Arena arena, PixelView crop, WaveletCoding coding, TabledModel model) => Encode(arena, crop, coding, (model, null))!;

    private static Coefficients? Encode(Arena arena, PixelView crop, WaveletCoding coding, (TabledModel Model, RunObserver? Observer) tabled)
    {
        using var analysis = new ImageAnalysis(coding, new Workers(1));
        Coefficients? decoded = tabled.Observer is null ? new(arena, analysis.Shape) : null;
        var models = new TileModels(arena, coding, analysis.Shape) { Tabled = tabled };
        var encoder = new TileEncoder(coding, new TileBands(arena, coding, analysis.Shape), models, analysis.Coefficients, decoded is null ? null : new TileOutput(decoded));
        foreach (TileRange tiles in analysis.Push(new Strip(crop)))
        {
            for (int tile = tiles.First; tile < tiles.End; tile++)
            {
                encoder.Encode(coding.Tiles.Area(tile), only: encoder.Writers.Length - 1).Chunks.Dispose();
            }
        }

        return decoded;
    }
}
