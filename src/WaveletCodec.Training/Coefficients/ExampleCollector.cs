using WaveletCodec.Container;
using WaveletCodec.Entropy;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Pipeline;
using WaveletCodec.Tiles;
using WaveletCodec.Training.Data;

namespace WaveletCodec.Training.Coefficients;

/// <summary>Runs the real encoder with the model so far, and keeps a sample of what its networks were asked.</summary>
internal static unsafe class ExampleCollector
{
    public static Examples[] Empty(LearnedModel model) => [.. model.Networks.Select(network => new Examples(network[0].Inputs))];

    public static Examples[] Collect(Corpus corpus, LearnedModel model, Random random)
    {
        PixelView image = corpus.Draw(random);
        float step = model.Trellis is null ? 0 : Corpus.DrawStep(random);

        // A percent of a small file counts as much as a percent of a large one, so fine steps give a smaller share.
        float share = Math.Clamp(step / 48, 0.06f, 1);
        Examples[] examples = Empty(model);
        Header header = EncoderChoices.CreateHeader(ImageRows.Of(image).Info, new EncodeOptions(), step);
        using var arena = new Arena();
        using var analysis = new ImageAnalysis(header, new Workers(1));
        using var discarded = new CodeBuffer();
        var coder = new TileCoder(arena, header, analysis.Shape, model, (network, inputs, scale, quantizer, index, exact) =>
        {
            if (random.NextSingle() < share)
            {
                examples[network].Add(inputs, new Outcome(scale, exact, index, quantizer));
            }
        });
        RangeEncoder[] layers = [.. Enumerable.Repeat(new RangeEncoder(discarded), header.Tiles.Layers)];
        discarded.Append(0);
        analysis.Push(image, 0, image.Height, (tile, _) => coder.Code<RangeEncoder>(EncodePass.Job(header, analysis, tile) with { IsLearned = true }, layers));
        return examples;
    }
}
