namespace WaveletCodec.Files.Rows;

/// <summary>The pictures of a file, which are opened one at a time, in rising order, and disposed by whoever opens them.</summary>
internal sealed record Pages(int Count, Func<int, ImageSource> Open)
{
    public static Pages One(ImageSource source) => new(1, _ => source);

    public int Checked(int index) => index < Count ? index : throw new ArgumentException($"The file has only {Count} {(Count == 1 ? "page" : "pages")}.");
}
