namespace WaveletCodec;

/// <summary>What an encode aims for: a quality, a size, a PSNR, a score by eye, a bound on the error, or exactness.</summary>
public sealed record Target
{
    private Target(TargetKind kind, double value) => (Kind, Value) = (kind, value);

    /// <summary>Every sample comes back exactly, also under transparent pixels.</summary>
    public static Target Lossless { get; } = new(TargetKind.Lossless, 0);

    internal TargetKind Kind { get; }

    internal double Value { get; }

    /// <summary>A fixed step size in proportion to the sample range, or for deep samples to the part of it in use. It needs no search, so it is the quickest target.</summary>
    /// <param name="quality">0 to 100. On photographs 75 is about 1 bit per pixel.</param>
    public static Target Quality(double quality) => new(TargetKind.Quality, Argument.InRange(quality, 0, 100));

    /// <summary>A file size that is never passed. If the lossless file fits, that is written.</summary>
    /// <param name="bytes">The size of the whole file, metadata included.</param>
    public static Target Bytes(long bytes) => new(TargetKind.Bytes, Argument.InRange(bytes, 1, long.MaxValue));

    /// <summary>As <see cref="Bytes"/>, in proportion to the image.</summary>
    /// <param name="bitsPerPixel">The whole file's bits over width x height.</param>
    public static Target BitsPerPixel(double bitsPerPixel) => new(TargetKind.BitsPerPixel, Argument.InRange(bitsPerPixel, 1e-9, 1e9));

    /// <summary>A peak signal-to-noise ratio that the decoded image reaches, over all samples of all channels.</summary>
    /// <param name="decibels">The ratio, with the sample range as the peak. For floats and 32-bit samples that is the range in use.</param>
    public static Target Psnr(double decibels) => new(TargetKind.Psnr, Argument.InRange(decibels, 1, 1000));

    /// <summary>
    /// The smallest file whose decoded picture reaches a SSIMULACRA 2 score, and at most a point more. It always uses <see cref="Tune.Visual"/>.
    /// The samples must be unsigned grey or RGB of up to 16 bits, and count as sRGB. A picture with alpha reaches the score on a dark and on a
    /// light backdrop. One with a side under 8 pixels has no score, and is coded exactly.
    /// </summary>
    /// <param name="score">0 to 100. 50 is medium quality, 70 is high, 90 looks lossless, and 100 is.</param>
    public static Target Score(double score) => new(TargetKind.Score, Argument.InRange(score, 0, 100));

    /// <summary>A promise that no decoded sample is off by more than a bound. Missing samples stay exactly what they are.</summary>
    /// <param name="bound">The bound, in the samples' own units. It may be a fraction for floats, and 0 is lossless.</param>
    public static Target MaxError(double bound) => Argument.InRange(bound, 0, double.MaxValue) == 0 ? Lossless : new(TargetKind.MaxError, bound);

    /// <summary>The target in a few words, such as "0.5 bpp".</summary>
    public override string ToString() => Kind switch
    {
        TargetKind.Quality => FormattableString.Invariant($"quality {Value}"),
        TargetKind.Bytes => FormattableString.Invariant($"{Value:0} bytes"),
        TargetKind.BitsPerPixel => FormattableString.Invariant($"{Value} bpp"),
        TargetKind.Psnr => FormattableString.Invariant($"{Value} dB"),
        TargetKind.Score => FormattableString.Invariant($"score {Value}"),
        TargetKind.MaxError => FormattableString.Invariant($"max error {Value}"),
        _ => "lossless",
    };

    /// <summary>The size that a size target allows an image.</summary>
    internal long BytesFor(ImageInfo image) => (long)Math.Floor(Kind == TargetKind.Bytes ? Value : Value * image.Width * image.Height / 8);

    /// <summary>The bound on the error of a layout's samples, or null if this target sets none.</summary>
    internal double? BoundFor(PixelLayout layout) => Kind is TargetKind.Lossless or TargetKind.MaxError ? layout.IsFloat ? Value : Math.Floor(Value) : null;
}

internal enum TargetKind
{
    Quality,
    Bytes,
    BitsPerPixel,
    Psnr,
    Lossless,
    MaxError,
    Score,
}
