using WaveletCodec.Jpeg2000.Packets;
using WaveletCodec.Pipeline.Encoding;

namespace WaveletCodec.Jpeg2000.Writing;

/// <summary>The ways to go through an image once: to code it at a step, or to forecast its size.</summary>
internal sealed class EncodePasses(ImageRows image, EncodePlan plan, Workers workers)
{
    // A trial codes one block in this many.
    private const int TrialSpacing = 8;

    private readonly Steps steps = new(plan);
    private double progress;

    /// <summary>Whether a trial on some blocks says enough about all, and is worth a pass of its own.</summary>
    public bool IsLarge => plan.Samples > 1 << 22;

    /// <summary>The share of the progress still to come that the next pass stands for.</summary>
    public double Share { get; set; } = 1;

    /// <summary>Codes all blocks, exactly if the step is 0.</summary>
    public CodedTile Code(double step, bool findsCuts) => Code(step, findsCuts, (_, _, _) => true);

    public SizeForecast Forecast()
    {
        PerWorker<SizeForecast> parts = NewForecasts();
        using var arena = new Arena();
        Run(arena, 1, band =>
        {
            float perSample = (float)steps.PerSample(band);
            return (block, worker) => parts[worker].Add(block, perSample);
        });
        return SizeForecast.Sum(parts.Made);
    }

    /// <summary>Codes some of the blocks, and returns their bytes over what was forecast for them.</summary>
    public double Trial(double step)
    {
        PerWorker<SizeForecast> parts = NewForecasts();
        using CodedTile tile = Code(step, findsCuts: false, (band, block, worker) =>
        {
            // The multiplier scatters the choice, so that it follows no column or band.
            bool isChosen = (uint)(block.Index + (31 * band.Number) + (7 * band.Level.Component.Index)) * 0x9E3779B1 < uint.MaxValue / TrialSpacing;
            if (isChosen)
            {
                parts[worker].Add(block, (float)steps.PerSample(band));
            }

            return isChosen;
        });
        return (100 + tile.Spool.Length + (BlockWriter.HeaderBytes * tile.Blocks.Count())) / (100 + SizeForecast.Sum(parts.Made).Bytes(step));
    }

    private PerWorker<SizeForecast> NewForecasts() => new(workers, () => new(IsLarge ? 4 : 1));

    private CodedTile Code(double step, bool findsCuts, Func<Band, Coefficients, int, bool> isChosen)
    {
        var tile = new CodedTile(plan, steps.Tables(step));
        try
        {
            using var arena = new Arena();
            PerWorker<BlockWriter> writers = new(workers, () => new(arena, tile.Spool, plan, findsCuts));
            Run(arena, step, band =>
            {
                (WrittenBlock?[] blocks, float perStep, double weight) = (tile.Add(band), steps.PerStep(band), steps.Weight(band));
                return (block, worker) => blocks[block.Index] = isChosen(band, block, worker) ? writers[worker].Write(band, block, perStep, weight) : null;
            });
            return tile;
        }
        catch
        {
            tile.Dispose();
            throw;
        }
    }

    private void Run(Arena arena, double step, Func<Band, BlockSink> sinks)
    {
        double start = progress;
        new Analysis(arena, workers, sinks).Run(image, plan, plan.MakeTile(steps.Tables(step)), done => plan.Options.Progress?.Report(progress = start + ((1 - start) * Share * done)));
    }
}
