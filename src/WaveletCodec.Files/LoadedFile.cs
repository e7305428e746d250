namespace WaveletCodec.Files;

/// <summary>A picture that was read from a file.</summary>
public sealed class LoadedFile
{
    internal LoadedFile(PixelView view, int pageCount, IReadOnlyList<string> warnings) => (View, PageCount, Warnings) = (view, pageCount, warnings);

    /// <summary>The pixels as interleaved rows without padding, and their metadata.</summary>
    public PixelView View { get; }

    /// <summary>How many pages the file has.</summary>
    public int PageCount { get; }

    /// <summary>Sentences that name whatever was changed or left out.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
