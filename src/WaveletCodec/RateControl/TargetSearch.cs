using WaveletCodec.Container;
using WaveletCodec.Pipeline;

namespace WaveletCodec.RateControl;

/// <summary>Finds the step for a size or a PSNR. Whatever it returns was really coded, and for a PSNR really decoded.</summary>
internal sealed class TargetSearch(ImageEncoder encoder, EncodeOptions options) : IDisposable
{
    private const int MostPasses = 16;

    // A size is met from 99% on, and a PSNR up to 0.1 dB over, which is 97.7% of the squared error.
    private const double LeastShareOfBytes = 0.9901, LeastShareOfError = 0.9775;

    private readonly ImageInfo image = encoder.Image.Info;
    private readonly Survey survey = encoder.Survey();
    private readonly ModelChoices choices = new(EncoderChoices.CreateHeader(encoder.Image.Info, options, 1).Tiles.Count);
    private CodedImage? best;
    private double bestMeasure;

    // Under this step nothing changes once samples are rounded, and over the largest every coefficient is zero.
    private const double LeastStep = 0.125;

    private Header Header => EncoderChoices.CreateHeader(image, options, 1);

    private double LargestStep => image.Layout.Range * 64.0 * Math.Max(image.Width, image.Height);

    public static CodedImage Run(ImageEncoder encoder, EncodeOptions options)
    {
        using var search = new TargetSearch(encoder, options);
        var (kind, value) = (options.Target.Kind, options.Target.Value);
        if (kind == TargetKind.Psnr)
        {
            search.MeetPsnr(value);
        }
        else
        {
            search.MeetSize((long)(kind == TargetKind.Bytes ? value : value * search.image.Width * search.image.Height / 8));
        }

        (CodedImage result, search.best) = (search.best!, null);
        return result;
    }

    public void Dispose() => best?.Dispose();

    private void MeetSize(long target)
    {
        bool Try(float step, out long length, ModelChoices? models = null)
        {
            CodedImage attempt = encoder.Pass(step, models);
            return Keep(attempt, length = attempt.Info.Length, target);
        }

        // Lossless files of photographs are no smaller than files at a step of 2, and those of graphics not under half that.
        long lossless = long.MaxValue;
        bool mayFitLossless = target > survey.Bytes(2) * (survey.IsSparse ? 0.125 : 0.75);
        if (EncoderChoices.AllowsLossless(options) && mayFitLossless && Try(0, out lossless))
        {
            return;
        }

        // Sizes are not quite monotonic in the step. Near the smallest, what works must not hang on the steps that a search happens to try.
        double tiles = Header.Tiles.Count, overhead = 48 + (12 * tiles) + MetadataFormat.Write(image.Metadata).Sum(chunk => (double)chunk.Payload.Length);
        bool isTiny = target < overhead + (tiles * image.Layout.Channels * 32) + (8 * (Header.Bank?.AnalysisLowpass.Length ?? 0));
        if (isTiny)
        {
            TryEmptiest();
        }

        var steps = new StepSearch(step => 1 / (overhead + survey.Bytes(step)), 2 / ((1 + LeastShareOfBytes) * target), LeastStep, LargestStep);
        for (int pass = 0; pass < MostPasses && bestMeasure < target * LeastShareOfBytes && steps.Next() is { } step; pass++)
        {
            Try(step, out long length, choices);
            choices.EndPass((double)length / target);
            steps.Record(step, 1.0 / length);
        }

        if (best is null)
        {
            TryEmptiest();
        }

        void TryEmptiest()
        {
            if (!Try((float)LargestStep, out long emptiest))
            {
                throw new TargetTooSmallException(target, Math.Min(emptiest, lossless));
            }
        }
    }

    private void MeetPsnr(double decibels)
    {
        // Rounded to a float, so that the last bit of a platform's power function cannot change the file.
        double samples = (double)image.Width * image.Height * image.Layout.Channels, range = image.Layout.Range;
        double limit = samples * range * range * (float)Math.Pow(10, -decibels / 10) * 0.999999;
        bool Try(float step, out double error, ModelChoices? models = null)
        {
            CodedImage attempt = encoder.Pass(step, models);
            try
            {
                encoder.ReleaseLargeMemory();
                error = step == 0 ? 0 : DecodedError.Of(attempt, encoder.Image, encoder.Workers);
            }
            catch
            {
                attempt.Dispose();
                throw;
            }

            return Keep(attempt, error, limit);
        }

        var steps = new StepSearch(step => survey.SquaredError(step) + (step * 1e-9), limit * (1 + LeastShareOfError) / 2, LeastStep, LargestStep);
        for (int pass = 0; pass < MostPasses && limit >= 1 && bestMeasure < limit * LeastShareOfError && steps.Next() is { } step; pass++)
        {
            Try(step, out double error, choices);
            choices.EndPass(error / limit);
            steps.Record(step, Math.Max(error, 0.25));
        }

        if (best is null && !Try(EncoderChoices.AllowsLossless(options) ? 0 : (float)(LeastStep / 8), out _))
        {
            throw new ArgumentException(FormattableString.Invariant($"This transform cannot reach {decibels} dB on this image. Lossless coding can."));
        }
    }

    /// <summary>Keeps the attempt that comes closest to a limit without passing it, and says whether this one is within it.</summary>
    private bool Keep(CodedImage attempt, double measure, double limit)
    {
        bool isBetter = measure <= limit && (best is null || measure > bestMeasure || (measure == bestMeasure && attempt.Info.Length < best.Info.Length));
        (isBetter ? best : attempt)?.Dispose();
        (best, bestMeasure) = isBetter ? (attempt, measure) : (best, bestMeasure);
        return measure <= limit;
    }
}
