using WaveletCodec.Container;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;
using WaveletCodec.RateControl;

namespace WaveletCodec.Routes;

/// <summary>
/// Lossy coding of samples whose type says little about their values: floats, 32-bit integers, data that fills little of 16 bits,
/// and any with missing samples. The wavelet codes their places in the range in use.
/// </summary>
internal sealed class RangeRoute(ImageRows image, EncodeOptions options, SampleSurvey survey, Workers workers)
{
    // Where the bulk of the samples has less of the range than this, 16 bits are too few to tell them apart.
    private const double LeastBulkShare = 1.0 / 256;

    // Past this PSNR the places are too coarse. A search ends up to a tenth of a decibel over, which is this share of the squared error.
    private const double MostDecibels = 95, LeastShareOfError = 0.977;
    private const int MostRounds = 4;

    // The inner passes report nothing, since each would start again from 0.
    private readonly EncodeOptions quiet = options with { Progress = null };

    public static CodedImage Encode(ImageRows image, EncodeOptions options, SampleSurvey survey, Workers workers)
    {
        var route = new RangeRoute(image, options, survey, workers);
        return options.Target.Kind switch
        {
            TargetKind.Quality => route.AtQuality(options.Target.Value),
            TargetKind.Psnr => route.AtPsnr(options.Target.Value),
            _ => route.WithinSize(options.Target.BytesFor(image.Info)),
        };
    }

    // Rounded to a float, so that the last bit of a platform's function cannot change the file.
    private static double Decibels(double ratio) => (float)(10 * Math.Log10(ratio));

    private CodedImage AtQuality(double quality)
    {
        if (survey.BulkShare() < LeastBulkShare && !EncoderChoices.IsWaveletOnly(options))
        {
            double step = EncoderChoices.Step(quality, PixelLayout.Gray8) / byte.MaxValue * survey.NarrowestBulk();
            return Bounded(image.Info.Layout.IsFloat ? step / 2 : Math.Floor(step / 2));
        }

        return WithMarks(new RangedImage(image, survey, survey.Ranges(), workers).Encode(options, quality));
    }

    private CodedImage WithinSize(long limit)
    {
        if (!EncoderChoices.IsWaveletOnly(options))
        {
            CodedImage exact = Bounded(0, limit);
            if (exact.Info.Length <= limit)
            {
                return exact;
            }

            exact.Dispose();
            if (image.Info.Layout.IsWide && survey.BulkShare() < LeastBulkShare && BoundedWithin(limit) is { } bounded)
            {
                return bounded;
            }
        }

        // What the marks and the ranges add is known only from a file that has them.
        var ranged = new RangedImage(image, survey, survey.Ranges(), workers);
        using PixelTiles? marks = Marks();
        long extra = (marks?.StoredLength ?? 0) + HeaderFormat.MostBytesForRanges(image.Info.Layout);
        try
        {
            CodedImage places = TargetSearch.Run(ranged.Rows, Inner(Target.Bytes(Math.Max(1, limit - extra))), workers);
            return WithMarks(ranged.AsImage(places), marks);
        }
        catch (TargetTooSmallException failure)
        {
            throw new TargetTooSmallException(limit, failure.SmallestBytes + extra);
        }
    }

    // The narrowest bound whose file fits, by halving the octaves below the bulk's range. Null if none does.
    private CodedImage? BoundedWithin(long limit)
    {
        const int Octaves = 24, Rounds = 12;
        CodedImage? best = null;
        double wide = survey.NarrowestBulk(), narrow = Math.ScaleB(wide, -Octaves);
        for (int round = 0; round < Rounds && !(best?.Info.Length >= limit * 0.99); round++)
        {
            double bound = Math.Sqrt(narrow * wide);
            CodedImage attempt = Bounded(image.Info.Layout.IsFloat ? bound : Math.Floor(bound), limit);
            bool fits = attempt.Info.Length <= limit;
            (fits ? best : attempt)?.Dispose();
            (best, narrow, wide) = fits ? (attempt, narrow, bound) : (best, bound, wide);
        }

        return best;
    }

    // Rounding to the image's type and the filled holes shift the error a little, so each file is measured as a decoder will see it.
    private CodedImage AtPsnr(double decibels)
    {
        SampleRanges ranges = survey.Ranges(isShared: true);
        var ranged = new RangedImage(image, survey, ranges, workers);
        double limit = survey.Peak * survey.Peak * (float)Math.Pow(10, -decibels / 10) * 0.999999, span = ranges.Channels.Max(range => range.Span);
        double aim = limit > 0 && span > 0 ? Decibels(span * span / limit) : 1, bestError = -1;
        CodedImage? best = null;
        for (int round = 0; round < MostRounds && aim <= MostDecibels && bestError < limit * LeastShareOfError; round++)
        {
            CodedImage attempt = WithMarks(ranged.AsImage(TargetSearch.Run(ranged.Rows, Inner(Target.Psnr(Math.Max(1, aim))), workers)));
            double error = DecodedError.MeanSquare(image, attempt, workers);
            bool isBest = error <= limit && error > bestError;
            (isBest ? best : attempt)?.Dispose();
            (best, bestError) = isBest ? (attempt, error) : (best, bestError);
            aim += Math.Clamp(Decibels(error / limit) + (error > limit ? 0.01 * (1 << (2 * round)) : 0.01), -6, 12);
        }

        // No sample is off by more than the root of the mean square that is allowed.
        return best ?? (EncoderChoices.IsWaveletOnly(options) ? throw EncoderChoices.OutOfReach(options.Target) : Bounded(image.Info.Layout.IsFloat ? Math.Sqrt(limit) : Math.Floor(Math.Sqrt(limit))));
    }

    private EncodeOptions Inner(Target target) => quiet with { Target = target, WaveletOnly = true };

    private CodedImage Bounded(double bound, long mostBytes = long.MaxValue) => new PixelPass(image.Info, quiet, bound, workers) { MostBytes = mostBytes }.Encode(image, workers);

    private PixelTiles? Marks() => survey.HasMissing ? MissingMarks.Encode(image, options.Effort, workers) : null;

    private CodedImage WithMarks(CodedImage coded)
    {
        using PixelTiles? marks = Marks();
        return WithMarks(coded, marks);
    }

    private CodedImage WithMarks(CodedImage coded, PixelTiles? marks) => marks is null
        ? coded
        : new(coded.Header with { Pixels = new() { Effort = options.Effort, MissingShift = marks.MoveTo(coded.Chunks, ChunkKind.Missing) } }, image.Info.Metadata, coded.Chunks);
}
