using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Modeling.Tabled;
using WaveletCodec.Training.Data;

namespace WaveletCodec.Training.Models;

/// <summary>Runs the real encoder with the model so far. It counts the symbols, and keeps a sample of what the networks were asked.</summary>
internal sealed unsafe class ExampleCollector(Corpus corpus, Family family, Random random)
{
    /// <summary>For each network.</summary>
    public List<ExampleBlock>[] Blocks { get; } = [.. Enumerable.Range(0, TabledModel.NetworkCount).Select(_ => new List<ExampleBlock>())];

    public TableCounts Counts { get; } = new(family);

    /// <summary>Encodes so many crops, and keeps about as many of each network's latest blocks as so many rounds like this give. With 0 it only counts symbols.</summary>
    public void Collect(TabledModel model, int crops, int roundsKept)
    {
        int[] before = [.. Blocks.Select(blocks => blocks.Count)];
        Counts.Fade(0.25f);
        for (int crop = 0; crop < crops; crop++)
        {
            Collect(model, isSampled: roundsKept > 0);
        }

        foreach (var (blocks, old) in Blocks.Zip(before))
        {
            blocks.RemoveRange(0, Math.Clamp(blocks.Count - (roundsKept * (blocks.Count - old)), 0, roundsKept > 0 ? old : 0));
        }
    }

    private void Collect(TabledModel model, bool isSampled)
    {
        PixelView image = corpus.Draw(random);
        WaveletCoding coding = model.IsLossless ? CodedExample.Coding(image, 0) : CodedExample.Draw(image, random.Next(2) == 0 ? Tune.Visual : Tune.Psnr, random);

        // A percent of a small file counts as much as a percent of a large one, so fine steps give a smaller share.
        float share = Math.Clamp(coding.Step / 32, 0.1f, 1);
        CodedExample.Watch(image, coding, model, (coder, band, run) =>
        {
            for (int lane = 0, count = band.Count(run.Blocks, run.Parity); lane < count; lane++)
            {
                Counts.Add(coder.Symbols.Tables[lane], coder.Symbols.Symbols[lane], share);
                if (isSampled && lane % Kernel.Lanes == 0 && random.NextSingle() < share)
                {
                    Blocks[TabledModel.NetworkIndex(band.Channel, band.Index, run.Parity)].Add(new(coder, band, run, lane, model.Network(band, run.Parity)[0].Pairs));
                }
            }
        });
    }
}
