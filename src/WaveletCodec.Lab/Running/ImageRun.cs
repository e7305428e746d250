using WaveletCodec.Lab.Codecs;
using WaveletCodec.Lab.Metrics;

namespace WaveletCodec.Lab.Running;

/// <summary>All the measurements of one image. The first job reads it, and the last lets its pixels go.</summary>
internal sealed class ImageRun
{
    private readonly Plan plan;
    private readonly int index;
    private readonly Journal journal;
    private readonly CancellationToken cancellation;
    private readonly Job[] jobs;
    private Lazy<Planes?>? pixels;
    private int jobsLeft;
    private ImageFacts? facts;
    private Problem? unreadable;
    private Region cropWindow;
    private byte[]? originalCrop;

    public ImageRun(Plan plan, int index, IEnumerable<InstalledCodec> codecs, Journal journal, CancellationToken cancellation)
    {
        (this.plan, this.index, this.journal, this.cancellation) = (plan, index, journal, cancellation);
        jobs = [.. codecs.SelectMany(codec => plan.Aims(codec.Codec, index).Select(aim => new Job(codec.Codec, codec.Identity, aim)))];
        (pixels, jobsLeft) = (new(Read), jobs.Length);
    }

    public int JobCount => jobs.Length;

    private string Name => plan.Names[index];

    public void Do(int job)
    {
        if (pixels!.Value is { } image)
        {
            Do(jobs[job], image);
        }

        if (Interlocked.Decrement(ref jobsLeft) == 0)
        {
            pixels = null;
        }
    }

    public ImageResults? Results()
    {
        var measured = jobs.Where(job => job.Result is not null).ToLookup(job => job.Aim.Kind == AimKind.Crop);

        // Where a scale ends, several rates lead to the same setting.
        var curves = measured[false].GroupBy(job => job.Codec.Name, job => job.Result!)
            .ToDictionary(curve => curve.Key, curve => curve.DistinctBy(point => point.Setting).ToArray());
        return facts is null ? null : new(facts, curves, originalCrop, measured[true].ToDictionary(job => job.Codec.Name, job => job.Result!));
    }

    /// <summary>The first warning and the first failure of each codec, since the rest mostly repeat them.</summary>
    public IEnumerable<Problem> Problems() =>
        jobs.Select(job => job.Problem).Prepend(unreadable).OfType<Problem>().DistinctBy(problem => (problem.Codec, problem.IsFailure));

    private static bool IsFaultOfInput(Exception error) =>
        error is CodecException or WaveletException or IOException or InvalidDataException or UnauthorizedAccessException or ArgumentException;

    private Planes? Read()
    {
        try
        {
            var image = Planes.From(plan.Options.Files.Read(plan.Paths[index])).WithoutOpaqueAlpha();
            if (plan.IsCropped(index))
            {
                using var bench = new Workbench(image, plan.Options.Files, cancellation);
                cropWindow = Crop.BusiestWindow(image);
                originalCrop = Crop.Png(image, cropWindow, bench);
            }

            facts = new(index, Name, Hash.OfFile(plan.Paths[index]), image.Width, image.Height, image.Kind, image.Bits);
            return image;
        }
        catch (Exception error) when (IsFaultOfInput(error))
        {
            unreadable = new(Name, null, error.Message, IsFailure: true);
            return null;
        }
    }

    private void Do(Job job, Planes image)
    {
        string key = Hash.OfWords([Trial.Revision, facts!.Sha256, job.Identity.Fingerprint, Invariant($"{job.Aim.Kind} {job.Aim.Value}")]);
        if (job.Codec.Refusal(image) is { } reason)
        {
            job.Problem = new(Name, job.Codec.Name, $"left out: {reason}.", IsFailure: false);
        }
        else if (journal.Find(key) is { } earlier)
        {
            job.Result = earlier with { IsReused = true };
        }
        else if (TryMeasure(job, image) is { } measurement)
        {
            job.Result = measurement;
            journal.Add(key, measurement);
        }
    }

    private Measurement? TryMeasure(Job job, Planes image)
    {
        try
        {
            using var bench = new Workbench(image, plan.Options.Files, cancellation);
            return Trial.Measure(job.Codec, job.Aim, bench, cropWindow);
        }
        catch (Exception error) when (IsFaultOfInput(error))
        {
            string where = job.Aim.Kind switch
            {
                AimKind.Lossless => "lossless",
                AimKind.Setting => Invariant($"at setting {job.Aim.Value}"),
                _ => Invariant($"at {job.Aim.Value} bpp"),
            };
            job.Problem = new(Name, job.Codec.Name, $"{where}: {error.Message}", IsFailure: error is not TargetTooSmallException);
            return null;
        }
    }

    private sealed record Job(Codec Codec, CodecIdentity Identity, Aim Aim)
    {
        public Measurement? Result { get; set; }

        public Problem? Problem { get; set; }
    }
}
