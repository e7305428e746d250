using WaveletCodec.Bands;
using WaveletCodec.Coders;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Color;
using WaveletCodec.Container;
using WaveletCodec.Perception;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Quantization;
using WaveletCodec.Transforms;

namespace WaveletCodec.RateControl;

/// <summary>Takes tiles as far as the quantizer, and counts a sample of their coefficients there. Each thread has its own.</summary>
internal sealed unsafe class Survey
{
    private readonly WaveletCoding coding;
    private readonly Coefficients source;
    private readonly StepSizes steps;
    private readonly TileTuner tuner;
    private readonly StepMap? map;
    private readonly TileLevel[] levels;
    private readonly Histogram histogram = new();
    private readonly bool isForSize;

    // Of the half rows in a block, one in this many is counted.
    private readonly int spacing;

    private Survey(Arena arena, WaveletCoding coding, Coefficients source, bool isForSize)
    {
        (this.coding, this.source, steps, spacing) = (coding, source, coding.Steps(source.Shape), coding.Tiles.Count > 4 ? 16 : 4);
        (this.isForSize, tuner) = (isForSize, coding.CreateTuner(arena, source)!);
        map = coding.HasStepMap && isForSize ? new StepMap(arena, coding.Tiles.Area(0).Width, coding.Tiles.Area(0).Height) : null;
        int channels = ChannelGroup.Of(coding.Layout)[0].Count;
        levels = [.. Enumerable.Range(0, coding.Levels + 1).Select(level => new TileLevel(arena, source.Shape, coding.Tiles.Area(0), level == 0 ? coding.Levels : level, channels, isLowpass: level == 0))];
    }

    public static Forecast Run(RepeatedPasses encoder)
    {
        using var arena = new Arena();
        WaveletCoding coding = encoder.Coding with { Step = encoder.Image.Layout.Range / Forecast.UnitsInRange };
        var surveys = new PerWorker<Survey>(encoder.Workers, () => new Survey(arena, coding, encoder.Analysis.Coefficients, encoder.Options.Target.Kind != TargetKind.Psnr));
        using var backlog = new Backlog(encoder.Workers);
        foreach (TileRange tiles in encoder.Transform())
        {
            backlog.Add(tiles.Count, (item, worker) => surveys[worker].AddTile(tiles.First + item));
            backlog.Finish(allBut: encoder.Analysis.SpareTileRows);
        }

        backlog.Finish();
        var total = new Histogram();
        foreach (Survey survey in surveys.Made)
        {
            total.Add(survey.histogram);
        }

        return new Forecast(coding, total, MetadataFormat.Write(encoder.Image.Metadata).Sum(chunk => (long)chunk.Payload.Length));
    }

    // The lowpass band is coded by prediction, so its size follows the differences of neighbours.
    private static Band Differences(Band lowpass)
    {
        for (int y = 0; y < lowpass.Height; y++)
        {
            float* even = lowpass.Exact + lowpass.Planes.Offset(0, y), odd = even + lowpass.Planes.HalfStride;
            for (int x = 0; x < lowpass.Width / 2; x++)
            {
                even[x] = odd[x] = (even[x] - odd[x]) / 2;
            }
        }

        return lowpass;
    }

    private void AddTile(int tile)
    {
        Region area = coding.Tiles.Area(tile);
        map?.Reset(area);
        foreach (var (group, chosen) in ChannelGroup.Of(coding.Layout).Zip(tuner.Choose(area, map)))
        {
            Matrix3 axes = chosen is null ? Matrix3.Identity : ColorRotation.ToMatrix(chosen);
            foreach (TileLevel level in levels)
            {
                level.MoveTo(area);
                foreach (Band band in level.Bands)
                {
                    band.Step = level == levels[0] ? steps.Lowpass(band.Channel) : steps.Detail(level.Level, band.Channel, band.Index, 1);
                }

                TileTransfer.Import(source, level, group, axes);
                foreach (Band band in level.Of(group.Count))
                {
                    (level == levels[0] ? null : map)?.Apply(band, band.Exact, level.Halvings, -1);
                    AddBand(isForSize && level == levels[0] ? Differences(band) : band);
                }
            }
        }
    }

    private void AddBand(Band band)
    {
        float* exact = band.Exact;
        for (int y = 0; y < band.Height; y += BlockMap.Height)
        {
            Checkpoint.Pass();
            int lines = 2 * Math.Min(BlockMap.Height, band.Height - y);
            for (int column = 0; column * BlockMap.Width < band.Width; column++)
            {
                float* block = exact + band.Planes.Offset(column * BlockMap.Width, y);
                float norm = BlockNorm.Of(block, band.Planes.HalfStride, lines);

                // The first line moves from block to block, so that no regular pattern in the image is missed.
                for (int line = ((5 * column) + (3 * y / BlockMap.Height)) % spacing; line < lines; line += spacing)
                {
                    histogram.Add(norm, block + (line * band.Planes.HalfStride), band.Count([column], line & 1), spacing);
                }
            }
        }
    }
}
