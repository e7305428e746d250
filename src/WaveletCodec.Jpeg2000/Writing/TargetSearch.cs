using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.RateControl;

namespace WaveletCodec.Jpeg2000.Writing;

/// <summary>The way into the encoder: one pass for a quality or for lossless, and a search for the step that meets any other target.</summary>
/// <remarks>
/// Most encoders code Part 1 with a fine step and cut each block's passes to size. That codes many passes only to drop them, and rules out
/// rounding with the rate in mind. Here the step itself is sought, and cutting takes only the last few percent.
/// </remarks>
internal sealed class TargetSearch(ImageRows image, EncodePlan plan, Workers workers)
{
    private const int MostPasses = 14;

    // Finer than the first, a step leaves no error once samples are rounded. Up to the second, the exact file may be the smaller one.
    private const double LeastStep = 0.25, RivalStep = 4;

    private readonly EncodePasses passes = new(image, plan, workers);

    private double Range => (double)plan.Layout.MaxValue - plan.Layout.MinValue;

    private double LargestStep => Range * (4L << plan.Levels);

    public static CodedTile Encode(ImageRows image, Jpeg2000Format format, EncodeOptions options, int layers, CancellationToken cancellation)
    {
        options = options.SettledFor(image.Info);
        var workers = new Workers(options.Threads);
        using Call call = workers.Start(new(options.Limits.MaxMemory), cancellation);
        var search = new TargetSearch(image, new(image.Info, format, options, layers), workers);
        double value = options.Target.Value;
        CodedTile tile = options.Target.Kind switch
        {
            TargetKind.Lossless => search.Whole(0),
            TargetKind.Quality => search.Whole(search.StepFor(value)),
            TargetKind.Bytes => search.ForSize((long)Math.Min(value, 1e18)),
            TargetKind.BitsPerPixel => search.ForSize((long)Math.Min(value * image.Info.Width * image.Info.Height / 8, 1e18)),
            TargetKind.Psnr => search.ForPsnr(value),
            _ => throw new ArgumentException($"JPEG 2000 has no way to meet the target \"{options.Target}\". Give a quality, a size or a PSNR, or encode losslessly."),
        };
        options.Progress?.Report(1);
        return tile;
    }

    // Deep samples often fill little of their type, so their step follows the range in use.
    private double StepFor(double quality)
    {
        double step = EncoderChoices.Step(quality, plan.Layout);
        if (!SampleSurvey.IsNeeded(plan.Layout) || (new SampleSurvey(image, workers) is var survey && survey.FillsDeclaredRange()))
        {
            return step;
        }

        double span = survey.Ranges().Channels.Take(plan.Layout.ColorChannels).Select(range => range.Span).Where(span => span > 0).DefaultIfEmpty().Min();
        return Math.Max(Math.Min(step, LeastStep), step * survey.BulkShare() * span / Range);
    }

    private CodedTile Whole(double step)
    {
        CodedTile tile = passes.Code(step, findsCuts: plan.Layers > 1);
        _ = plan.Layers > 1 ? new Allocation(tile, plan.Layers).KeepAll() : tile.Arrange();
        return tile;
    }

    private CodedTile ForSize(long bytes)
    {
        // Part 1 can be cut after any pass, so it aims a little high. A high-throughput block can only be dropped whole.
        double slack = plan.Options.Effort switch { Effort.Fast => 0.01, Effort.Balanced => 0.003, _ => 0.001 };
        (double aim, double least, double most) = plan.IsHighThroughput ? (1 - (slack / 2), 1 - slack, 1) : (1.012, 1 - slack, 1.02 + (5 * slack));
        passes.Share = 0.1;
        SizeForecast forecast = passes.Forecast();
        double overhead = plan.Boxes.Length + 100, scale = 1;
        double Guess(double step) => 1 / (overhead + (scale * forecast.Bytes(step)));
        var search = new StepSearch(Guess, 1 / (aim * bytes), LeastStep, LargestStep);
        scale = passes.IsLarge ? passes.Trial(search.Next()!.Value) : 1;
        passes.Share = 0.7;

        using Candidate over = new(), under = new();
        bool hasTriedExact = false;
        for (int pass = 0; pass < MostPasses && search.Next() is { } step; pass++)
        {
            if (step < RivalStep && !hasTriedExact && (hasTriedExact = true) && under.Offer(Whole(0), tile => tile.Length <= bytes))
            {
                break;
            }

            CodedTile coded = passes.Code(step, findsCuts: true);
            long length = new Allocation(coded, plan.Layers).KeepAll();
            (length > bytes ? over : under).Offer(coded, (tile, rival) => Math.Abs(tile.Length - bytes) <= Math.Abs(rival.Length - bytes));
            search.Record(step, 1.0 / length);
            if ((length >= least * bytes && length <= most * bytes) || (length < bytes && step < LeastStep * 1.01))
            {
                break;
            }
        }

        if (under.Tile is { } small && (over.Tile is null || small.Length >= least * bytes || (plan.IsHighThroughput && small.Blocks.Any()) || small.Info.IsReversible))
        {
            return under.Take();
        }

        return new Allocation(over.Tile!, plan.Layers).Fit(bytes) <= bytes ? over.Take() : throw new TargetTooSmallException(bytes, over.Tile!.Length);
    }

    private CodedTile ForPsnr(double decibels)
    {
        double allowed = Range * Range / Power(decibels / 10), unit = Range / 255;
        return ForError(allowed, 0.995, step => 0.15 * unit * step * Math.Sqrt(step * unit), tile => Fidelity.MeanSquaredError(image, tile, plan, workers));
    }

    // The smallest file whose error, which grows with the step, is allowed.
    private CodedTile ForError(double allowed, double closeEnough, Func<double, double> guess, Func<CodedTile, double> measure)
    {
        passes.Share = 0.3;
        var search = new StepSearch(guess, allowed * (1 + closeEnough) / 2, LeastStep, LargestStep);
        using Candidate best = new(), latest = new();
        double bestStep = 0;
        for (int pass = 0; pass < MostPasses && search.Next() is { } step; pass++)
        {
            latest.Offer(Whole(step), _ => true);
            double error = measure(latest.Tile!);
            bestStep = error <= allowed && best.Offer(latest.Take(), (tile, rival) => tile.Length < rival.Length) ? step : bestStep;
            search.Record(step, Math.Max(error, allowed / 1000));
            if (error <= allowed && (error >= allowed * closeEnough || step > LargestStep / 1.01))
            {
                break;
            }
        }

        if (bestStep < RivalStep)
        {
            best.Offer(Whole(0), (tile, rival) => tile.Length <= rival.Length);
        }

        return best.Take();
    }

    // Ten to a power, by square roots, since the runtime's own differs between processors.
    private static double Power(double exponent)
    {
        double power = (double)BigInteger.Pow(10, (int)exponent), root = 10;
        for (double fraction = exponent % 1; fraction > 0; fraction = 2 * fraction % 1)
        {
            root = Math.Sqrt(root);
            power *= fraction >= 0.5 ? root : 1;
        }

        return power;
    }

    /// <summary>Holds the best tile so far, and disposes of all others.</summary>
    private sealed class Candidate : IDisposable
    {
        public CodedTile? Tile { get; private set; }

        public bool Offer(CodedTile tile, Func<CodedTile, CodedTile, bool> isBetter) => Offer(tile, _ => Tile is null || isBetter(tile, Tile));

        public bool Offer(CodedTile tile, Func<CodedTile, bool> isTaken)
        {
            bool takes = isTaken(tile);
            (takes ? Tile : tile)?.Dispose();
            Tile = takes ? tile : Tile;
            return takes;
        }

        public CodedTile Take()
        {
            (CodedTile tile, Tile) = (Tile!, null);
            return tile;
        }

        public void Dispose() => Tile?.Dispose();
    }
}
