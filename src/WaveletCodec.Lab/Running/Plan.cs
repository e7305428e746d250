namespace WaveletCodec.Lab.Running;

/// <summary>A sweep's checked options, and the measurements that follow from them.</summary>
internal sealed class Plan
{
    private const int CroppedImages = 3;

    public Plan(IEnumerable<string> images, SweepOptions options)
    {
        ArgumentNullException.ThrowIfNull(images);
        ArgumentNullException.ThrowIfNull(options);
        Options = options;
        Paths = [.. images.Select(Path.GetFullPath).Distinct()];
        Rates = [.. (options.Rates ?? [0.125, 0.25, 0.5, 1, 2]).Distinct().Order()];

        string? fault =
            Paths.Length == 0 ? "an image"
            : options.Codecs.Count == 0 ? "a codec"
            : options.Codecs.DistinctBy(codec => codec.Name).Count() < options.Codecs.Count ? "a different name for each codec"
            : Rates.Length == 0 || !Rates.All(rate => rate is >= 1e-6 and <= 1024) ? "rates from 0.000001 to 1024 bits per pixel"
            : options is { IsLossless: true, Rates: not null } ? "either rates or lossless files"
            : options.Threads < 0 ? "a thread count of 0 or more"
            : null;
        Names = fault is null ? ShortestNames(Paths) : throw new ArgumentException($"A sweep needs {fault}.");
    }

    public SweepOptions Options { get; }

    public string[] Paths { get; }

    /// <summary>The paths without the folders that all share, so that they tell the images apart and are the same on every machine.</summary>
    public string[] Names { get; }

    public double[] Rates { get; }

    /// <summary>A low rate, where faults show, but not the lowest, which some codecs cannot reach.</summary>
    public double CropRate => Rates[(Rates.Length - 1) / 4];

    /// <summary>A few images, spread evenly over the list.</summary>
    public bool IsCropped(int image) =>
        !Options.IsLossless && Enumerable.Range(0, CroppedImages).Any(third => image == ((2L * third) + 1) * Paths.Length / (2 * CroppedImages));

    public IEnumerable<Aim> Aims(Codec codec, int image)
    {
        if (Options.IsLossless)
        {
            return [new(AimKind.Lossless, 0)];
        }

        var curve = Options.Rates is null && codec.QualityScale is { } scale
            ? scale.Usual.Select(setting => new Aim(AimKind.Setting, setting))
            : Rates.Select(rate => new Aim(AimKind.Rate, rate));
        return IsCropped(image) ? curve.Append(new(AimKind.Crop, CropRate)) : curve;
    }

    private static string[] ShortestNames(string[] paths)
    {
        int shared = paths.Min(path => path.AsSpan().CommonPrefixLength(paths[0]));
        int start = paths[0].AsSpan(0, shared).LastIndexOf(Path.DirectorySeparatorChar) + 1;
        return [.. paths.Select(path => path[start..].Replace(Path.DirectorySeparatorChar, '/'))];
    }
}

/// <summary>What one measurement asks of a codec.</summary>
internal readonly record struct Aim(AimKind Kind, double Value);

internal enum AimKind
{
    /// <summary>A point of the curve, at a setting of the codec's own scale.</summary>
    Setting,

    /// <summary>A point of the curve, at a rate in bits per pixel.</summary>
    Rate,

    /// <summary>A crop of the decoded image, at a rate.</summary>
    Crop,

    /// <summary>A file that keeps every sample.</summary>
    Lossless,
}
