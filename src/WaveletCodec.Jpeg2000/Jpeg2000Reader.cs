using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Jpeg2000.Reading;
using WaveletCodec.Pixels;

namespace WaveletCodec.Jpeg2000;

/// <summary>Decodes a JPEG 2000 picture in strips of rows, keeping only a few rows of code-blocks even where it is one huge tile.</summary>
/// <remarks>
/// Palettes, channel order, subsampling and sYCC are undone. The file is read as rows are asked for, so it must stay as it is until
/// the reader is disposed, and damage may show only then. A stream that cannot seek is put aside first. One thread at a time.
/// </remarks>
public sealed class Jpeg2000Reader : IDisposable
{
    private readonly OpenFile file;
    private readonly PictureRows rows;
    private bool isDisposed, hasFailed;

    /// <summary>Opens a file of any <see cref="Jpeg2000Format"/> that runs from the stream's position to its end. The stream is left open.</summary>
    /// <param name="input">The file.</param>
    /// <param name="options">Which part and size; by default all of it.</param>
    /// <param name="layers">How many quality layers to use, or null for all.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="WaveletException">The file cannot be decoded.</exception>
    /// <exception cref="ArgumentException">The region does not lie within the image.</exception>
    public Jpeg2000Reader(Stream input, DecodeOptions? options = null, int? layers = null, CancellationToken cancellation = default)
        : this(new Source(Argument.NotNull(input)) { Cancellation = cancellation }, options ?? new(), layers)
    {
    }

    /// <summary>Opens a file of any <see cref="Jpeg2000Format"/> in memory, without a copy.</summary>
    /// <inheritdoc cref="Jpeg2000Reader(Stream, DecodeOptions?, int?, CancellationToken)"/>
    public Jpeg2000Reader(ReadOnlyMemory<byte> input, DecodeOptions? options = null, int? layers = null, CancellationToken cancellation = default)
        : this(new Source(input) { Cancellation = cancellation }, options ?? new(), layers)
    {
    }

    private Jpeg2000Reader(Source source, DecodeOptions options, int? layers)
    {
        try
        {
            file = new(source, options.Limits, options.AllowPartial);
            var plan = new DecodePlan(file, options, layers);
            (File, Unread) = (file.Info, file.Unread(plan.Directory));
            rows = new(plan);
            Image = rows.Image;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    /// <summary>The whole file.</summary>
    public Jpeg2000FileInfo File { get; }

    /// <summary>What the rows add up to, after any region and reduction.</summary>
    public ImageInfo Image { get; }

    /// <summary>Names what the file holds besides its picture and <see cref="ImageInfo.Metadata"/>: comments, boxes of other kinds, and bytes after its end.</summary>
    public IReadOnlyList<string> Unread { get; }

    /// <summary>What a partial decode has had to do without so far; otherwise empty.</summary>
    public IReadOnlyList<Loss> Losses => rows.Losses;

    /// <summary>Fills a buffer from its top with the next rows.</summary>
    /// <param name="destination">A buffer as wide as <see cref="Image"/>, of any height.</param>
    /// <param name="cancellation">Stops the work within a row of code-blocks, after which the reader cannot go on.</param>
    /// <returns>How many rows were filled: fewer than the buffer's only at the end, and then 0.</returns>
    /// <exception cref="ArgumentException">The buffer has another width, or would drop a channel.</exception>
    /// <exception cref="WaveletException">The rows' part of the file is cut, damaged or over a limit.</exception>
    public int ReadRows(PixelBuffer destination, CancellationToken cancellation = default)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        ArgumentOutOfRangeException.ThrowIfNotEqual(Argument.NotNull(destination).View.Width, Image.Width);
        Bitmaps.Check(Image.Layout, destination);
        hasFailed = !hasFailed ? true : throw new InvalidOperationException("An earlier read was cancelled or failed.");
        int count = rows.Read(destination, cancellation);
        hasFailed = false;
        return count;
    }

    /// <summary>Frees the working memory and any temporary file.</summary>
    public void Dispose()
    {
        isDisposed = true;
        rows.Dispose();
        file.Source.Dispose();
    }

    internal DecodedImage ReadAll(CancellationToken cancellation) => rows.ReadAll(cancellation);
}
