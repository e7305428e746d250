namespace WaveletCodec;

/// <summary>How to decode. Immutable, so one instance can serve many calls at once.</summary>
public sealed record DecodeOptions
{
    /// <summary>Halves the size this many times, to ceil(size / 2^Reduce), by leaving out the fine levels.</summary>
    public int Reduce { get; init => field = Argument.InRange(value, 0, 30, nameof(Reduce)); }

    /// <summary>
    /// The part to decode, in full-size pixels, or null for all. It must lie inside the image. With <see cref="Reduce"/>,
    /// the result is every reduced pixel that the region touches.
    /// </summary>
    public Region? Region { get; init; }

    /// <summary>Whether a cut or damaged file gives the best picture it can, with a list of losses, instead of an exception.</summary>
    public bool AllowPartial { get; init; }

    /// <summary>The most threads to use, or 0 for all cores. It never changes the pixels.</summary>
    public int Threads { get; init => field = Argument.InRange(value, 0, int.MaxValue, nameof(Threads)); }

    /// <summary>The largest file to accept.</summary>
    public Limits Limits { get; init => field = Argument.NotNull(value, nameof(Limits)); } = Limits.Default;

    /// <summary>Told the share of the work that is done, rising from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }
}
