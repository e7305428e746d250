namespace WaveletCodec.Support;

/// <summary>Rounding of sizes and areas.</summary>
internal static class Integers
{
    public static int RoundUp(int value, int multiple) => DivideUp(value, multiple) * multiple;

    public static int DivideUp(int value, int divisor) => (int)((value + (long)divisor - 1) / divisor);

    public static int ShiftUp(int value, int shift) => (int)((value + (1L << shift) - 1) >> shift);

    public static int Modulo(int value, int period) => ((value % period) + period) % period;

    public static Region Between(int left, int top, int right, int bottom) => new(left, top, Math.Max(0, right - left), Math.Max(0, bottom - top));

    extension(Region area)
    {
        public int Right => area.X + area.Width;

        public int Bottom => area.Y + area.Height;

        public bool IsEmpty => area.Width == 0 || area.Height == 0;

        public Region Intersect(Region other) =>
            Between(Math.Max(area.X, other.X), Math.Max(area.Y, other.Y), Math.Min(area.Right, other.Right), Math.Min(area.Bottom, other.Bottom));

        public Region Grow(int margin) => new(area.X - margin, area.Y - margin, area.Width + (2 * margin), area.Height + (2 * margin));

        /// <summary>The samples that cover the area after so many halvings.</summary>
        public Region Shrink(int shift) => Between(area.X >> shift, area.Y >> shift, ShiftUp(area.Right, shift), ShiftUp(area.Bottom, shift));

        /// <summary>The area before so many halvings, within the bounds.</summary>
        public Region Enlarge(int shift, Region bounds) => Between(
            area.X << shift,
            area.Y << shift,
            (int)Math.Min((long)area.Right << shift, bounds.Right),
            (int)Math.Min((long)area.Bottom << shift, bounds.Bottom));
    }
}
