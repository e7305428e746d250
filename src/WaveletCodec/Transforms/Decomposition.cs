namespace WaveletCodec.Transforms;

/// <summary>
/// Which bands an image has, and where they lie. Level 1 is the finest. A wavelet level has three bands of half the size;
/// a pyramid level has one, as large as the lowpass image above it.
/// </summary>
internal sealed record Decomposition(Region Image, int Channels, int Levels, WaveletFilter Filter, bool IsPyramid = false)
{
    public int Bands => IsPyramid ? 1 : 3;

    /// <summary>The part of a band that belongs to an area of the image, which starts at a multiple of <c>2^level</c>.</summary>
    public Region Band(Region area, int level, int band)
    {
        Region finer = area.Shrink(level - 1), low = area.Shrink(level);
        return IsPyramid ? finer : Integers.Between(low.X, low.Y, band == 1 ? low.Right : finer.Right / 2, band == 0 ? low.Bottom : finer.Bottom / 2);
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
