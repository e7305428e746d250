using WaveletCodec.Container;
using WaveletCodec.Pipeline.Decoding;
using WaveletCodec.Pixels;

namespace WaveletCodec;

/// <summary>Decodes an image in strips of rows, in memory that does not grow with its height.</summary>
/// <remarks>
/// Opening reads and checks every chunk that is needed, so a bad file fails before any pixel is made, and the stream is not
/// used afterwards. Past 12 MiB the chunks wait in a temporary file. One thread at a time.
/// </remarks>
public sealed class WaveletReader : IDisposable
{
    private readonly FileChunks chunks;
    private readonly FilePlan plan;
    private readonly DecodeOptions options;
    private Workers? workers;
    private FileDecoder? decoder;
    private bool isDisposed, hasFailed;

    /// <summary>Reads a file from the stream's position, and leaves the stream open just past it.</summary>
    /// <param name="input">The file.</param>
    /// <param name="options">Which part and size; by default all of it.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="WaveletException">The file cannot be decoded.</exception>
    /// <exception cref="ArgumentException">The region does not lie within the image.</exception>
    public WaveletReader(Stream input, DecodeOptions? options = null, CancellationToken cancellation = default)
        : this(LoadAsync(new ByteSource(Argument.NotNull(input), isAsync: false, cancellation), options ?? new()).GetAwaiter().GetResult())
    {
    }

    private WaveletReader(Loaded loaded)
    {
        (FileReader file, plan, chunks, options) = loaded;
        (File, Losses, Budget) = (file.Info, file.Losses, new(options.Limits.MaxMemory));
        Image = File.Image with { Width = plan.Output.Width, Height = plan.Output.Height };
    }

    /// <summary>The whole file.</summary>
    public WaveletFileInfo File { get; }

    /// <summary>What the rows add up to, after any region and reduction.</summary>
    public ImageInfo Image { get; }

    /// <summary>What a partial decode has to do without; otherwise empty.</summary>
    public IReadOnlyList<Loss> Losses { get; }

    internal MemoryBudget Budget { get; }

    /// <summary>Reads a file without blocking, and leaves the stream open just past it.</summary>
    /// <inheritdoc cref="WaveletReader(Stream, DecodeOptions?, CancellationToken)"/>
    public static async Task<WaveletReader> OpenAsync(Stream input, DecodeOptions? options = null, CancellationToken cancellation = default) =>
        new(await LoadAsync(new ByteSource(Argument.NotNull(input), isAsync: true, cancellation), options ?? new()).ConfigureAwait(false));

    /// <summary>Fills a buffer from its top with the next rows.</summary>
    /// <param name="rows">A buffer as wide as <see cref="Image"/>, of any height.</param>
    /// <param name="cancellation">Stops the work within a tile, after which the reader cannot go on.</param>
    /// <returns>How many rows were filled: fewer than the buffer's only at the end, and then 0.</returns>
    /// <exception cref="ArgumentException">The buffer has another width, or would drop a channel.</exception>
    public int ReadRows(PixelBuffer rows, CancellationToken cancellation = default)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        if (Argument.NotNull(rows).View.Width != Image.Width)
        {
            throw new ArgumentException($"The image is {Image.Width} pixels wide, but the buffer is {rows.View.Width}.", nameof(rows));
        }

        Bitmaps.Check(Image.Layout, rows);
        hasFailed = hasFailed ? throw new InvalidOperationException("An earlier read was cancelled or failed.") : true;
        workers ??= new(MemoryNeed.Threads(plan, options.Threads, Budget));
        using var call = workers.Start(Budget, cancellation);
        decoder ??= new FileDecoder(plan, chunks, workers, hasLosses: Losses.Count > 0) { Progress = options.Progress };
        int count = Bitmaps.Fill(Image.Layout, rows, decoder.Read);
        hasFailed = false;
        return count;
    }

    /// <summary>Frees the working memory and any temporary file.</summary>
    public void Dispose()
    {
        isDisposed = true;
        decoder?.Dispose();
        chunks.Dispose();
    }

    /// <summary>Opens the page that the options name, or the source's current one if that is later.</summary>
    /// <param name="source">The file.</param>
    /// <param name="options">Which part and size.</param>
    /// <param name="chooseReduce">Gives the reduction from the full-size region, in place of the options.</param>
    internal static WaveletReader Open(ByteSource source, DecodeOptions options, Func<Region, int>? chooseReduce = null) =>
        new(LoadAsync(source, options, chooseReduce).GetAwaiter().GetResult());

    /// <summary>Makes a result of some size in pooled memory, which counts toward the limit.</summary>
    internal DecodedImage Decode(int width, int height, Action<PixelBuffer> fill)
    {
        Budget.Check(((long)width * height * Image.Layout.BytesPerPixel) + MemoryNeed.Of(plan, new(1)));
        using var memory = MemoryBudget.Use(Budget);
        return new(Image with { Width = width, Height = height }, buffer =>
        {
            fill(buffer);
            return Losses;
        });
    }

    private static async Task<Loaded> LoadAsync(ByteSource source, DecodeOptions options, Func<Region, int>? chooseReduce = null)
    {
        FileReader file = await FileReader.OpenAsync(source, options.Limits, options.AllowPartial, options.Page).ConfigureAwait(false);
        Region region = options.RegionIn(file.Header.Width, file.Header.Height);
        var plan = new FilePlan(file.Header, region, chooseReduce?.Invoke(region) ?? options.Reduce);
        new MemoryBudget(options.Limits.MaxMemory).Check(MemoryNeed.Of(plan, new(1)));
        var chunks = FileChunks.For(file.Header);
        try
        {
            await file.ReadChunksAsync(chunks, plan.Needs, plan.IsPreviewSpare).ConfigureAwait(false);
            return new(file, plan, chunks, options);
        }
        catch
        {
            chunks.Dispose();
            throw;
        }
    }

    private sealed record Loaded(FileReader File, FilePlan Plan, FileChunks Chunks, DecodeOptions Options);
}
