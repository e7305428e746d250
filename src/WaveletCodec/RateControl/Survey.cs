using WaveletCodec.Color;
using WaveletCodec.Container;
using WaveletCodec.Pipeline;
using WaveletCodec.Quantization;
using WaveletCodec.Tiles;
using WaveletCodec.Transforms;

namespace WaveletCodec.RateControl;

/// <summary>Takes tiles as far as the quantizer, and counts a sample of their coefficients there. Each thread has its own.</summary>
internal sealed unsafe class Survey
{
    private readonly Header header;
    private readonly Coefficients source;
    private readonly StepSizes steps;
    private readonly TileLevel[] levels;
    private readonly Histogram histogram = new();
    private readonly bool isForSize;

    // Of the half rows in a block, one in this many is counted.
    private readonly int spacing;

    private Survey(Arena arena, Header header, Coefficients source, bool isForSize)
    {
        (this.header, this.source, steps, spacing) = (header, source, new StepSizes(header, source.Shape), header.Tiles.Count > 4 ? 16 : 4);
        this.isForSize = isForSize;
        int channels = ChannelGroup.Of(header.Layout)[0].Count;
        levels = [.. Enumerable.Range(0, header.Levels + 1).Select(level => new TileLevel(arena, source.Shape, header.Tiles.Area(0), level == 0 ? header.Levels : level, channels, isLowpass: level == 0))];
    }

    public static Forecast Run(ImageEncoder encoder)
    {
        using var arena = new Arena();
        Header header = encoder.Header with { Step = encoder.Image.Layout.Range / Forecast.UnitsInRange };
        var surveys = new PerWorker<Survey>(encoder.Workers, () => new Survey(arena, header, encoder.Analysis.Coefficients, encoder.Options.Target.Kind != TargetKind.Psnr));
        encoder.Transform((first, end) => encoder.Workers.ForEach(end - first, (item, worker) => surveys[worker].AddTile(first + item)));
        var total = new Histogram();
        foreach (Survey survey in surveys.Made)
        {
            total.Add(survey.histogram);
        }

        return new Forecast(header, total, MetadataFormat.Write(encoder.Image.Metadata).Sum(chunk => (long)chunk.Payload.Length));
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
        Region area = header.Tiles.Area(tile);
        foreach (ChannelGroup group in ChannelGroup.Of(header.Layout))
        {
            Matrix3 axes = group.Count == 3 ? ColorRotation.ToMatrix(ColorRotation.Fit(source, area, group.First, header.Layout.Range)) : Matrix3.Identity;
            foreach (TileLevel level in levels)
            {
                level.MoveTo(area);
                foreach (Band band in level.Bands)
                {
                    band.Step = level == levels[0] ? steps.Lowpass(band.Channel) : steps.Detail(level.Level, band.Channel, band.Index, 1);
                }

                TileTransfer.Import(source, level, group, axes);
                for (int index = 0; index < group.Count * level.BandCount; index++)
                {
                    Band band = level.Bands[index / level.BandCount, index % level.BandCount];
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
