namespace WaveletCodec.Files.Excerpts;

/// <summary>A region or a reduced size of an image.</summary>
/// <param name="Whole">The image that it is taken from.</param>
/// <param name="Left">The column of the whole at which it starts.</param>
/// <param name="Top">The row of the whole at which it starts.</param>
/// <param name="Scale">How many pixels of the whole one of its own spans, each way.</param>
/// <param name="Width">Its own pixels across.</param>
/// <param name="Height">Its own pixels down.</param>
internal sealed record Excerpt(ImageInfo Whole, int Left, int Top, int Scale, int Width, int Height)
{
    /// <summary>Null if the decoded image is the whole.</summary>
    public static Excerpt? Of(ImageInfo whole, DecodeOptions options)
    {
        var area = options.DecodedArea(whole.Width, whole.Height);
        return options.Reduce == 0 && (area.Width, area.Height) == (whole.Width, whole.Height)
            ? null
            : new(whole, area.X << options.Reduce, area.Y << options.Reduce, 1 << options.Reduce, area.Width, area.Height);
    }
}
