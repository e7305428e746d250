using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Container;
using WaveletCodec.Pipeline.Encoding;

namespace WaveletCodec.RateControl;

/// <summary>Finds the step for a size or a PSNR. Whatever it returns was really coded, and for a PSNR really measured.</summary>
internal sealed class TargetSearch : IDisposable
{
    private const int MostPasses = 16;

    // A size is met from 99% on, and a PSNR up to 0.1 dB over, which is 97.7% of the squared error.
    private const double LeastShareOfBytes = 0.9901, LeastShareOfError = 0.9775;

    // Under this step nothing changes once samples are rounded, and over the largest every coefficient is zero.
    private const double LeastStep = 0.125;

    private readonly RepeatedPasses encoder;
    private readonly ImageInfo image;
    private readonly Forecast forecast;
    private readonly SearchChoices choices;
    private readonly bool isSize;
    private readonly double limit, least;
    private CodedImage? best;
    private double bestMeasure;

    private TargetSearch(RepeatedPasses encoder)
    {
        var (kind, value) = (encoder.Options.Target.Kind, encoder.Options.Target.Value);
        (this.encoder, image, choices, isSize) = (encoder, encoder.Image, new SearchChoices(encoder.Coding.Tiles.Count), kind != TargetKind.Psnr);
        limit = isSize ? encoder.Options.Target.BytesFor(image) : SquaredError(image, value);
        least = limit * (isSize ? LeastShareOfBytes : LeastShareOfError);
        encoder.ProgressShare = 0.1;
        forecast = Survey.Run(encoder);
        encoder.ProgressShare = 0.5;
    }

    private double LargestStep => image.Layout.Range * 64.0 * Math.Max(image.Width, image.Height);

    public static CodedImage Run(ImageRows image, EncodeOptions options, Workers workers)
    {
        using var encoder = new RepeatedPasses(image, options, workers);
        using var search = new TargetSearch(encoder);
        if (search.isSize)
        {
            search.MeetSize();
        }
        else
        {
            search.MeetPsnr();
        }

        (CodedImage result, search.best) = (search.best!, null);
        return result;
    }

    public void Dispose() => best?.Dispose();

    // Rounded to a float, so that the last bit of a platform's power function cannot change the file.
    private static double SquaredError(ImageInfo image, double decibels) =>
        (double)image.Width * image.Height * image.Layout.Channels * image.Layout.Range * image.Layout.Range * (float)Math.Pow(10, -decibels / 10) * 0.999999;

    private void MeetSize()
    {
        WaveletCoding coding = encoder.Coding;
        double tiny = forecast.Overhead + (32.0 * coding.Tiles.Count * image.Layout.Channels) + (8 * (coding.Bank?.AnalysisLowpass.Length ?? 0));

        // Lossless files of photographs are larger than files at a step of 2, and those of graphics seldom under half of those.
        bool mayFitLossless = limit > (forecast.Bytes(2) - forecast.Overhead) * (forecast.IsSparse ? 0.125 : 0.75);
        double lossless = EncoderChoices.AllowsLossless(encoder.Options) && mayFitLossless ? Try(0, (long)Math.Max(limit, tiny)) : double.MaxValue;
        if (best is not null)
        {
            return;
        }

        // Sizes are not quite monotonic in the step. Near the smallest, what works must not hang on the steps that a search happens to try.
        if (limit < tiny)
        {
            TryEmptiest();
        }

        Search();
        if (best is null)
        {
            TryEmptiest();
        }

        void TryEmptiest()
        {
            double emptiest = Try((float)LargestStep);
            if (emptiest > limit)
            {
                throw new TargetTooSmallException((long)limit, (long)Math.Min(emptiest, lossless));
            }
        }
    }

    private void MeetPsnr()
    {
        bool allowsLossless = EncoderChoices.AllowsLossless(encoder.Options);
        if (limit >= 1)
        {
            Search();
        }

        if (best is null && Try(allowsLossless ? 0 : (float)(LeastStep / 8)) > limit)
        {
            throw EncoderChoices.OutOfReach(encoder.Options.Target);
        }
    }

    private void Search()
    {
        var steps = new StepSearch(Guess, Rising((least + limit) / 2), LeastStep, LargestStep);
        for (int pass = 1; pass <= MostPasses && bestMeasure < least && steps.Next() is { } step; pass++)
        {
            PassResult result = encoder.Pass(step, choices);
            double measure = Measure(result);
            choices.AreWritersFixed |= pass >= 3 || measure / limit is > 0.75 and < 1.33;
            if (result.Image.Header.Wavelet!.Restoration == choices.Strength)
            {
                steps.Record(step, Rising(measure));
                Offer(result.Image, measure);
            }
            else
            {
                // The pass had assumed a strength that does not suit this image.
                steps.Calibrate(step, Rising(measure));
                result.Image.Dispose();
            }
        }
    }

    private double Guess(double step) => isSize ? 1 / forecast.Bytes(step) : forecast.SquaredError(step) + (step * 1e-9);

    private double Measure(PassResult result) => isSize ? result.Image.Info.Length : result.Error;

    // A search wants a measure that grows with the step, and is never zero.
    private double Rising(double measure) => isSize ? 1 / measure : Math.Max(measure, 0.25);

    private double Try(float step, long mostBytes = long.MaxValue)
    {
        PassResult result = encoder.Pass(step, mostBytes: mostBytes);
        double measure = Measure(result);
        Offer(result.Image, measure);
        return measure;
    }

    /// <summary>Keeps the attempt that comes closest to the limit without passing it.</summary>
    private void Offer(CodedImage attempt, double measure)
    {
        bool isBetter = measure <= limit && (best is null || measure > bestMeasure || (measure == bestMeasure && attempt.Info.Length < best.Info.Length));
        (isBetter ? best : attempt)?.Dispose();
        (best, bestMeasure) = isBetter ? (attempt, measure) : (best, bestMeasure);
    }
}
