namespace WaveletCodec.Lab;

/// <summary>What a sweep measures, and where it keeps the results.</summary>
public sealed record SweepOptions
{
    /// <summary>The codecs, with distinct names. The first is the anchor that the others are compared with.</summary>
    public required IReadOnlyList<Codec> Codecs { get; init; }

    /// <summary>Takes the report, and a journal that lets a later sweep skip what is already measured.</summary>
    public required string Folder { get; init; }

    /// <summary>Reads the images, and writes what other codecs take as input.</summary>
    public required IImageFiles Files { get; init; }

    /// <summary>
    /// The rates to measure, in bits per pixel; a codec that cannot aim for a size is searched for its nearest setting.
    /// With null, the rates are 0.125, 0.25, 0.5, 1 and 2, and such a codec runs at its usual settings, which is quicker.
    /// </summary>
    public IReadOnlyList<double>? Rates { get; init; }

    /// <summary>Compares the sizes of lossless files, one for each image and codec, in place of curves. It takes no <see cref="Rates"/>.</summary>
    public bool IsLossless { get; init; }

    /// <summary>How many measurements run at once, each on one thread, or 0 for all cores.</summary>
    public int Threads { get; init; }

    /// <summary>Told the share of the work that is done, rising from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }
}
