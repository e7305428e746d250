namespace WaveletCodec.Pixels;

/// <summary>Some neighbouring rows of a view.</summary>
internal readonly record struct Strip(PixelView View, int FirstRow, int Count)
{
    public Strip(PixelView view)
        : this(view, 0, view.Height)
    {
    }

    /// <summary>At most <paramref name="count"/> of these rows, after the first <paramref name="skipped"/>.</summary>
    public Strip Slice(int skipped, long count) => new(View, FirstRow + skipped, (int)Math.Min(count, Count - skipped));
}
