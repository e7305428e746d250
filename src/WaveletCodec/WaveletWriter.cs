using WaveletCodec.Container;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;
using WaveletCodec.Routes;

namespace WaveletCodec;

/// <summary>Encodes an image from strips of rows, in memory that does not grow with its height.</summary>
/// <remarks>
/// Nothing reaches the stream before <see cref="Complete"/>. Past 12 MiB the coded chunks wait in a temporary file, and with a
/// size or PSNR target so do the rows, which a search reads more than once. One thread at a time.
/// </remarks>
public sealed class WaveletWriter : IDisposable
{
    private readonly Stream output;
    private readonly ImageInfo image;
    private readonly Workers workers;
    private readonly MemoryBudget budget;
    private readonly IRowEncoder encoder;
    private int rowsWritten;
    private bool isDisposed, isClosed;

    /// <summary>Starts an image.</summary>
    /// <param name="output">Takes the file, and is left open.</param>
    /// <param name="image">The size, layout and metadata.</param>
    /// <param name="options">How to encode; by default quality 75 at the balanced effort.</param>
    /// <exception cref="ArgumentException">The options conflict.</exception>
    /// <exception cref="LimitExceededException">The image passes one of the options' limits.</exception>
    public WaveletWriter(Stream output, ImageInfo image, EncodeOptions? options = null)
    {
        (this.output, this.image) = (Argument.Writable(output), Argument.NotNull(image));
        options ??= new();
        (workers, budget) = (new Workers(options.Threads), new MemoryBudget(options.Limits.MaxMemory));
        using var memory = MemoryBudget.Use(budget);
        encoder = ImageEncoder.ForRows(image with { Layout = Argument.NotNull(image.Layout).Plain }, options, workers);
    }

    /// <summary>Takes the next rows. Their memory is free for other use on return.</summary>
    /// <param name="rows">Any number of rows, with the image's width and layout.</param>
    /// <param name="cancellation">Stops the work within a tile, after which the writer cannot go on.</param>
    /// <exception cref="ArgumentException">The rows do not fit the image, or a sample is outside its layout's range.</exception>
    public void WriteRows(PixelView rows, CancellationToken cancellation = default)
    {
        if (Argument.NotNull(rows).Width != image.Width || rows.Layout != image.Layout || rows.Height > image.Height - rowsWritten)
        {
            throw new ArgumentException($"Expected at most {image.Height - rowsWritten} rows of {image.Width} pixels, in the image's layout.", nameof(rows));
        }

        Close();
        using var call = workers.Start(budget, cancellation);
        foreach (Strip strip in Bitmaps.ToPlain(new Strip(rows)))
        {
            encoder.Add(strip);
        }

        (rowsWritten, isClosed) = (rowsWritten + rows.Height, false);
    }

    /// <summary>Writes the file, once every row is in.</summary>
    /// <param name="cancellation">Stops the work within a tile.</param>
    /// <returns>What was written.</returns>
    /// <exception cref="InvalidOperationException">Rows are missing.</exception>
    /// <exception cref="TargetTooSmallException">No file of this image is as small as the target.</exception>
    public WaveletFileInfo Complete(CancellationToken cancellation = default)
    {
        using CodedImage coded = Finish(cancellation);
        coded.WriteTo(output, cancellation);
        return coded.Info;
    }

    /// <summary>Finishes on the thread pool, and writes the file without blocking.</summary>
    /// <inheritdoc cref="Complete"/>
    public async Task<WaveletFileInfo> CompleteAsync(CancellationToken cancellation = default)
    {
        using CodedImage coded = await Task.Run(() => Finish(cancellation), cancellation).ConfigureAwait(false);
        await coded.WriteToAsync(output, cancellation).ConfigureAwait(false);
        return coded.Info;
    }

    /// <summary>Frees the working memory and any temporary file. An image that was not completed is dropped.</summary>
    public void Dispose()
    {
        isDisposed = true;
        encoder.Dispose();
    }

    private CodedImage Finish(CancellationToken cancellation)
    {
        if (rowsWritten < image.Height)
        {
            throw new InvalidOperationException($"Only {rowsWritten} of the image's {image.Height} rows were written.");
        }

        Close();
        using var call = workers.Start(budget, cancellation);
        return encoder.Finish();
    }

    // A call that throws leaves the writer closed, since its rows are then half taken.
    private void Close()
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        isClosed = isClosed ? throw new InvalidOperationException("The image is complete, or an earlier call was cancelled or failed.") : true;
    }
}
