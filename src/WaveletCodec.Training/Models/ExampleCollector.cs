using WaveletCodec.Modeling.Learned;
using WaveletCodec.Training.Data;

namespace WaveletCodec.Training.Models;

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
        using var arena = new Arena();
        CodedExample.Encode(arena, image, CodedExample.Coding(image, step), model, (network, inputs, scale, quantizer, index, exact) =>
        {
            if (random.NextSingle() < share)
            {
                examples[network].Add(inputs, new Outcome(scale, exact, index, quantizer));
            }
        });
        return examples;
    }
}
