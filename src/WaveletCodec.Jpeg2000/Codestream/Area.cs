namespace WaveletCodec.Jpeg2000.Codestream;

/// <summary>A rectangle on one of the standard's grids, whose coordinates reach 2^32. Right and bottom lie just outside it.</summary>
internal readonly record struct Area(long Left, long Top, long Right, long Bottom)
{
    /// <summary>For areas within an image that has passed the limits.</summary>
    public int Width => (int)Math.Max(0, Right - Left);

    public int Height => (int)Math.Max(0, Bottom - Top);

    public bool IsEmpty => Right <= Left || Bottom <= Top;

    public static long ShiftUp(long value, int shift) => (value + (1L << shift) - 1) >> shift;

    public static long DivideUp(long value, long divisor) => (value + divisor - 1) / divisor;

    /// <summary>One cell of a grid whose sides are powers of two.</summary>
    public static Area Cell(long x, long y, Shifts size) => new(x << size.X, y << size.Y, (x + 1) << size.X, (y + 1) << size.Y);

    public Area Intersect(Area other) =>
        new(Math.Max(Left, other.Left), Math.Max(Top, other.Top), Math.Min(Right, other.Right), Math.Min(Bottom, other.Bottom));

    public bool Contains(long x, long y) => x >= Left && x < Right && y >= Top && y < Bottom;

    public Area Grow(int margin) => IsEmpty ? this : new(Left - margin, Top - margin, Right + margin, Bottom + margin);

    /// <summary>The samples of a component that lie in this area (T.800, B-12).</summary>
    public Area Subsample(int x, int y) => new(DivideUp(Left, x), DivideUp(Top, y), DivideUp(Right, x), DivideUp(Bottom, y));

    /// <summary>The area after so many halvings (B-14).</summary>
    public Area Reduce(int levels) => new(ShiftUp(Left, levels), ShiftUp(Top, levels), ShiftUp(Right, levels), ShiftUp(Bottom, levels));

    /// <summary>A subband of one halving: even places are lowpass, and odd ones highpass (B-15).</summary>
    public Area Subband(BandKind kind)
    {
        int x = 1 - ((int)kind & 1), y = 1 - ((int)kind >> 1);
        return new((Left + x) >> 1, (Top + y) >> 1, (Right + x) >> 1, (Bottom + y) >> 1);
    }

    /// <summary>The cells of a grid that this area touches.</summary>
    public Area Cells(Shifts size) => IsEmpty ? default : new(Left >> size.X, Top >> size.Y, ShiftUp(Right, size.X), ShiftUp(Bottom, size.Y));

    /// <summary>A place's number in raster order.</summary>
    public long IndexOf(long x, long y) => ((y - Top) * Width) + x - Left;
}

/// <summary>A width and a height, as exponents of two.</summary>
internal readonly record struct Shifts(int X, int Y);

/// <summary>Which way a subband is highpass. The first letter is for the horizontal filter.</summary>
internal enum BandKind
{
    LL,
    HL,
    LH,
    HH,
}
