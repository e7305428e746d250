namespace WaveletCodec;

/// <summary>Bounds that are checked before memory is allocated for an image. Lower them for files from strangers.</summary>
public sealed record Limits
{
    // Up to here, no row's length in bytes and no count of samples along it overflows.
    private const int LongestSide = 1 << 23;

    /// <summary>Limits above what real images need.</summary>
    public static Limits Default { get; } = new();

    /// <summary>The largest width or height. 262,144 by default. More than 8,388,608 is never accepted.</summary>
    public int MaxSide { get; init; } = 1 << 18;

    /// <summary>The largest width x height. 2^30, a gigapixel, by default.</summary>
    public long MaxPixels { get; init; } = 1L << 30;

    /// <summary>The most channels. 64 by default, which is all that the format allows.</summary>
    public int MaxChannels { get; init; } = PixelLayout.MostChannels;

    /// <summary>The most decomposition levels. 18 by default.</summary>
    public int MaxLevels { get; init; } = 18;

    /// <summary>The most taps in a filter. 128 by default.</summary>
    public int MaxFilterLength { get; init; } = 128;

    /// <summary>The most bytes of metadata in all. 64 MiB by default.</summary>
    public int MaxMetadataBytes { get; init; } = 64 << 20;

    /// <summary>The most pages in a file. 2^20 by default.</summary>
    public int MaxPages { get; init; } = 1 << 20;

    /// <summary>
    /// The most bytes of working memory for one call, reader or writer, with a result in pooled memory but without the caller's buffers.
    /// By default it is the memory that the process may use. A decode takes fewer threads to keep within it.
    /// </summary>
    public long MaxMemory { get; init; } = MemoryBudget.OfProcess;

    /// <summary>Checks an image's size, for readers of other formats that want the same bounds.</summary>
    /// <param name="width">Pixels per row.</param>
    /// <param name="height">Number of rows.</param>
    /// <param name="channels">Samples per pixel.</param>
    /// <exception cref="LimitExceededException">The image is over a limit.</exception>
    public void Check(long width, long height, int channels)
    {
        Check("The image's longer side", Math.Max(width, height), Math.Min(MaxSide, LongestSide), nameof(MaxSide));
        Check($"The pixel count of {width}x{height}", width * height, MaxPixels, nameof(MaxPixels));
        Check("The channel count", channels, MaxChannels, nameof(MaxChannels));
    }

    internal static void Check(string what, long value, long limit, string name)
    {
        if (value > limit)
        {
            throw new LimitExceededException($"{what} is {value}, over the limit of {limit}.", name);
        }
    }
}
