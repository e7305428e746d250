using WaveletCodec.Metrics;
using WaveletCodec.Perception;

namespace WaveletCodec;

/// <summary>How to encode. Immutable, so one instance can serve many calls at once.</summary>
public sealed record EncodeOptions
{
    /// <summary>What to aim for. Quality 75 by default.</summary>
    public Target Target { get; init => field = Argument.NotNull(value, nameof(Target)); } = Target.Quality(75);

    /// <summary>The trade between size and time. Balanced by default.</summary>
    public Effort Effort { get; init => field = Argument.Defined(value, nameof(Effort)); } = Effort.Balanced;

    /// <summary>Where a lossy encode spends its bits.</summary>
    public Tune Tune { get; init => field = Argument.Defined(value, nameof(Tune)); }

    /// <summary>The decomposition.</summary>
    public Transform Transform { get; init => field = Argument.Defined(value, nameof(Transform)); }

    /// <summary>
    /// Whether to keep to the transform, as experiments with it need. Otherwise the encoder codes pixels where that suits the picture better.
    /// A <see cref="Filter"/>, a count of <see cref="Levels"/> and the pyramid each imply it.
    /// </summary>
    public bool WaveletOnly { get; init; }

    /// <summary>The filter bank, or null for 10/18 (lossy) or 5/3 (lossless).</summary>
    public FilterBank? Filter { get; init; }

    /// <summary>Decomposition levels, or null to choose by size. Levels past a lowpass band of one sample are left out.</summary>
    public int? Levels { get; init => field = value is { } levels ? Argument.InRange(levels, 0, 30, nameof(Levels)) : null; }

    /// <summary>The most threads to use, or 0 for all cores. It never changes the bytes.</summary>
    public int Threads { get; init => field = Argument.InRange(value, 0, int.MaxValue, nameof(Threads)); }

    /// <summary>The largest image to accept.</summary>
    public Limits Limits { get; init => field = Argument.NotNull(value, nameof(Limits)); } = Limits.Default;

    /// <summary>Told the share of the work that is done, rising from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>The visual tune's numbers. The program that fits them tries others.</summary>
    internal VisualWeights VisualWeights { get; init; } = VisualWeights.Fitted;

    /// <summary>These options for one image: the tune is not <see cref="Tune.Automatic"/>, and a score that only exactness meets asks for that.</summary>
    internal EncodeOptions SettledFor(ImageInfo image)
    {
        bool isOrdinary = Ssimulacra2.IsPicture(image.Layout) && (image.Layout.ColorChannels == 3 || image.Layout.Range <= byte.MaxValue);
        bool isScore = Target.Kind == TargetKind.Score;
        return this with
        {
            Target = isScore && (Target.Value == 100 || Math.Min(image.Width, image.Height) < Ssimulacra2.LeastSide) ? Target.Lossless : Target,
            Tune = Tune == Tune.Visual || isScore || (Tune == Tune.Automatic && isOrdinary) ? Tune.Visual : Tune.Psnr,
        };
    }
}
