namespace WaveletCodec.Transforms;

/// <summary>Which bands an image has, and where they lie. Level 1 is the finest, and each has three bands of half the size (format, section 3).</summary>
internal record Decomposition(Region Image, int Channels, int Levels, WaveletFilter Filter)
{
    public virtual int Bands => 3;

    /// <summary>How many of the finest levels are 16-bit integers, which a <see cref="NarrowFilter"/> makes and undoes.</summary>
    public int NarrowLevels { get; init; }

    /// <summary>How often the image was halved to give the size of a level's bands.</summary>
    public virtual int Halvings(int level) => level;

    /// <summary>The part of a band that belongs to an area of the image, which starts at a multiple of <c>2^level</c>.</summary>
    public virtual Region Band(Region area, int level, int band)
    {
        Region finer = area.Shrink(level - 1), low = area.Shrink(level);
        return Integers.Between(low.X, low.Y, band == 1 ? low.Right : finer.Right / 2, band == 0 ? low.Bottom : finer.Bottom / 2);
    }

    /// <summary>The error in the image from an error of 1 in a band's coefficient.</summary>
    public virtual float Gain(int level, int band) => Filter.Gain(level, band == 2 ? 2 : 1);

    /// <summary>Makes pairs of rows of a channel's finer lowpass image from a level's lowpass image and bands (format, section 8).</summary>
    public virtual void Synthesize(LineFilter filter, Plane coarse, Coefficients details, int level, int channel, int firstPair, int endPair, Plane finer)
    {
        var bands = new BandSet(coarse, details.Detail(level, channel, 0), details.Detail(level, channel, 1), details.Detail(level, channel, 2));
        filter.Synthesize(bands, Size(level - 1), firstPair, endPair, finer);
    }

    public (int Width, int Height) Size(int level) => (Integers.ShiftUp(Image.Width, level), Integers.ShiftUp(Image.Height, level));

    /// <summary>How many rows of pixels past a tile's edge its coefficients reach, or are reached from: the sum of each level's reach, rounded up.</summary>
    public long Lag => Filter.IsPeriodic ? int.MaxValue : (2L * Filter.Reach) << Levels;

    /// <summary>For each level from <paramref name="level"/> up, the lowpass samples on which an area of that level depends.</summary>
    public Region[] Windows(Region area, int level)
    {
        var windows = new Region[Levels + 1];
        for (; level <= Levels; level++)
        {
            Region whole = Image.Shrink(level);
            area = Filter.IsPeriodic ? whole : area.Intersect(whole);

            // Synthesis makes samples in pairs.
            windows[level] = Integers.Between(area.X & ~1, area.Y & ~1, area.Right, area.Bottom);
            area = windows[level].Shrink(1).Grow(Filter.Reach);
        }

        return windows;
    }
}
