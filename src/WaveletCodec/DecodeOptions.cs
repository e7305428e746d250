namespace WaveletCodec;

/// <summary>How to decode. Immutable, so one instance can serve many calls at once.</summary>
public sealed record DecodeOptions
{
    /// <summary>Halves the size this many times, to ceil(size / 2^Reduce), by leaving out the fine levels.</summary>
    public int Reduce { get; init => field = Argument.InRange(value, 0, 30, nameof(Reduce)); }

    /// <summary>
    /// The part to decode, in full-size pixels, or null for all. It must lie inside the image, unless <see cref="ClipRegion"/> is set.
    /// With <see cref="Reduce"/>, the result is every reduced pixel that the region touches.
    /// </summary>
    public Region? Region { get; init; }

    /// <summary>Whether a region may reach past the image's edges. The result is then only its part inside.</summary>
    public bool ClipRegion { get; init; }

    /// <summary>Which page to decode, counted from 0.</summary>
    public int Page { get; init => field = Argument.InRange(value, 0, int.MaxValue, nameof(Page)); }

    /// <summary>Whether a cut or damaged file gives the best picture it can, with a list of losses, instead of an exception.</summary>
    public bool AllowPartial { get; init; }

    /// <summary>The most threads to use, or 0 for all cores. It never changes the pixels.</summary>
    public int Threads { get; init => field = Argument.InRange(value, 0, int.MaxValue, nameof(Threads)); }

    /// <summary>The largest file to accept.</summary>
    public Limits Limits { get; init => field = Argument.NotNull(value, nameof(Limits)); } = Limits.Default;

    /// <summary>Told the share of the work that is done, rising from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>The pixels that these options give of an image, as an area of the reduced image. A buffer for them needs its size.</summary>
    /// <param name="width">The full-size image's width.</param>
    /// <param name="height">The full-size image's height.</param>
    /// <exception cref="ArgumentException">The region does not lie within the image, or if it is clipped, no part of it does.</exception>
    public Region DecodedArea(int width, int height) => RegionIn(width, height).Shrink(Reduce);

    internal Region RegionIn(int width, int height)
    {
        Region wanted = Region ?? new(0, 0, width, height);
        long right = (long)wanted.X + wanted.Width, bottom = (long)wanted.Y + wanted.Height;
        Region inside = Integers.Between(Math.Max(0, wanted.X), Math.Max(0, wanted.Y), (int)Math.Clamp(right, 0, width), (int)Math.Clamp(bottom, 0, height));
        return !inside.IsEmpty && (ClipRegion || inside == wanted)
            ? inside
            : throw new ArgumentException($"The region of {wanted.Width}x{wanted.Height} pixels at {wanted.X},{wanted.Y} does not lie within the {width}x{height} image.");
    }
}
