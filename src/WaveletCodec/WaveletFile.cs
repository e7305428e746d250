using WaveletCodec.Caching;
using WaveletCodec.Container;
using WaveletCodec.Pixels;

namespace WaveletCodec;

/// <summary>An open file that serves many regions, to any number of threads at once.</summary>
/// <remarks>
/// A lone region is decoded by itself. Where requests lie near each other, the large block around them is decoded once and kept.
/// Either way the pixels are those that <see cref="DecodeOptions.Region"/> gives.
/// </remarks>
public sealed class WaveletFile : IDisposable
{
    private readonly Stream input;
    private readonly Lock inputLock = new();
    private readonly DecodeOptions options;
    private readonly Header header;
    private readonly BlockCache cache;
    private readonly long start, length;
    private volatile bool isDisposed;

    /// <summary>Reads the header of the file at the stream's position.</summary>
    /// <param name="input">A stream that can seek. Nothing else may use it until this is disposed, which leaves it open.</param>
    /// <param name="cacheBytes">The most bytes of decoded pixels to keep. 256 MiB by default.</param>
    /// <param name="options">The page, limits, threads and whether to allow a partial file, for every request.</param>
    /// <exception cref="WaveletException">The header cannot be read.</exception>
    /// <exception cref="ArgumentException">The stream cannot seek, or the options have a region or a reduction.</exception>
    public WaveletFile(Stream input, long cacheBytes = 256 << 20, DecodeOptions? options = null)
    {
        this.input = Argument.NotNull(input).CanSeek ? input : throw new ArgumentException("The stream must be able to seek.", nameof(input));
        options ??= new();
        if (options is not { Region: null, Reduce: 0 })
        {
            throw new ArgumentException("Each request gives its own region and reduction.", nameof(options));
        }

        cache = new(Argument.InRange(cacheBytes, 0, long.MaxValue));
        start = input.Position;
        FileReader page = WaveletPages.Open(new(input, isAsync: false, default), options);
        (Info, header) = (page.Info, page.Header);
        (start, this.options) = (start + Info.Offset, options with { Page = 0, Progress = null });
        length = input.Length - start;
    }

    /// <summary>What the file, or its chosen page, holds.</summary>
    public WaveletFileInfo Info { get; }

    internal long CachedBytes => cache.Bytes;

    /// <summary>Decodes the part of a region that lies in the image. Dispose the result to give its pixels back to the pool.</summary>
    /// <param name="region">In full-size pixels.</param>
    /// <param name="reduce">How many times to halve the size.</param>
    /// <param name="cancellation">Stops this request only.</param>
    /// <exception cref="ArgumentException">No part of the region lies in the image.</exception>
    public DecodedImage Decode(Region region, int reduce = 0, CancellationToken cancellation = default)
    {
        Region area = Request(region, reduce).DecodedArea(header.Width, header.Height);
        var image = Info.Image with { Width = area.Width, Height = area.Height };
        new MemoryBudget(options.Limits.MaxMemory).Check((long)area.Width * area.Height * image.Layout.BytesPerPixel);
        return new(image, buffer => DecodeInto(buffer, region, reduce, cancellation));
    }

    /// <summary>Decodes the part of a region that lies in the image into the top left of the caller's memory, and leaves the rest as it is.</summary>
    /// <param name="destination">A buffer of at least the decoded size, in any layout that <see cref="PixelBuffer"/> allows.</param>
    /// <param name="region">In full-size pixels.</param>
    /// <param name="reduce">How many times to halve the size.</param>
    /// <param name="cancellation">Stops this request only.</param>
    /// <returns>What a partial decode had to do without; otherwise empty.</returns>
    /// <exception cref="ArgumentException">No part of the region lies in the image, or the buffer is too small or would drop a channel.</exception>
    public IReadOnlyList<Loss> DecodeInto(PixelBuffer destination, Region region, int reduce = 0, CancellationToken cancellation = default)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        DecodeOptions request = Request(region, reduce);
        Region area = request.DecodedArea(header.Width, header.Height);
        PixelView view = Argument.NotNull(destination).View;
        if (view.Width < area.Width || view.Height < area.Height)
        {
            throw new ArgumentException($"The region is {area.Width}x{area.Height}, but the buffer is {view.Width}x{view.Height}.", nameof(destination));
        }

        Bitmaps.Check(Info.Image.Layout, destination);
        if (TryCopyFromBlocks(area, reduce, destination, cancellation))
        {
            return [];
        }

        if ((view.Width, view.Height) == (area.Width, area.Height))
        {
            return Read(request, destination, cancellation);
        }

        using var pixels = new PooledPixels(area.Width, area.Height, view.Layout);
        IReadOnlyList<Loss> losses = Read(request, pixels.Buffer, cancellation);
        Areas.CopyOverlap(pixels.Buffer.View, area, destination, area);
        return losses;
    }

    /// <summary>Empties the cache.</summary>
    public void Dispose()
    {
        isDisposed = true;
        cache.Clear();
    }

    private DecodeOptions Request(Region region, int reduce) => options with { Region = region, Reduce = reduce, ClipRegion = true };

    private bool TryCopyFromBlocks(Region area, int reduce, PixelBuffer destination, CancellationToken cancellation)
    {
        PixelLayout layout = destination.View.Layout;
        var grid = BlockGrid.For(header, reduce, layout.BytesPerPixel, cache.Capacity);
        Block[] blocks = [.. grid.Covering(area).Select(part => new Block(part, reduce, layout))];
        if (!cache.AreWorthHaving(blocks))
        {
            return false;
        }

        try
        {
            foreach (Block block in blocks)
            {
                DecodeOptions request = Request(block.Area.Enlarge(reduce, header.Image), reduce) with { AllowPartial = false };
                PixelView pixels = cache.Get(block, buffer => Read(request, buffer, cancellation), cancellation);
                Areas.CopyOverlap(pixels, block.Area, destination, area);
            }

            return true;
        }
        catch (WaveletException)
        {
            // A block may be damaged, or over the memory limit, where the region itself is not.
            return false;
        }
    }

    // The caller's own buffer has been checked for dropping channels.
    private IReadOnlyList<Loss> Read(DecodeOptions request, PixelBuffer buffer, CancellationToken cancellation) =>
        Wavelet.DecodeInto(Bytes(), buffer.DroppingChannels(), request, cancellation);

    private ReadOnlyStream Bytes() => new(length, (position, destination) =>
    {
        lock (inputLock)
        {
            input.Position = start + position;
            return input.Read(destination);
        }
    });
}
