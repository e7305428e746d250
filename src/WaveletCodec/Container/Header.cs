using WaveletCodec.Coders;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Pixels;

namespace WaveletCodec.Container;

/// <summary>Everything that a file says about its image and how that was coded (format, section 2).</summary>
/// <param name="Width">Pixels per row.</param>
/// <param name="Height">Number of rows.</param>
/// <param name="Layout">Interleaved and in RGB order, whatever the caller's memory is.</param>
internal sealed record Header(int Width, int Height, PixelLayout Layout)
{
    public const int LatestVersion = 2;

    /// <summary>A file that is a wavelet's picture and nothing else.</summary>
    public Header(WaveletCoding wavelet)
        : this(wavelet.Width, wavelet.Height, wavelet.Layout) => Wavelet = wavelet;

    /// <summary>The wavelet's picture, if there is one.</summary>
    public WaveletCoding? Wavelet { get; init; }

    /// <summary>How often the image was halved to give the wavelet's picture. Above 0 that is only a preview.</summary>
    public int PreviewHalvings { get; init; }

    /// <summary>What the wavelet's samples stand for, unless they are the image's own.</summary>
    public SampleRanges? Ranges { get; init; }

    /// <summary>The tiles of pixels, if there are any.</summary>
    public PixelCoding? Pixels { get; init; }

    public bool HasNextPage { get; init; }

    public Region Image => new(0, 0, Width, Height);

    /// <summary>The most by which any sample is off, or null if the file promises nothing.</summary>
    public double? Bound => Pixels is not null ? Pixels.Bound : Wavelet is { IsLossless: true } && Ranges is null ? 0 : null;

    /// <summary>The kinds of chunk that the file has, in its order, with their tiles.</summary>
    public IEnumerable<(ChunkKind Kind, TileGrid Tiles)> Parts
    {
        get
        {
            for (ChunkKind kind = 0; kind <= ChunkKind.Graphics; kind++)
            {
                if (Tiles(kind) is { } tiles)
                {
                    yield return (kind, tiles);
                }
            }
        }
    }

    public TileGrid? Tiles(ChunkKind kind) => kind switch
    {
        ChunkKind.Wavelet => Wavelet?.Tiles,
        ChunkKind.Missing => Grid(Pixels?.MissingShift),
        ChunkKind.Predicted => Grid(Pixels?.PredictedShift),
        _ => Grid(Pixels?.GraphicsShift),
    };

    private TileGrid? Grid(int? shift) => shift is null ? null : new TileGrid(Image, shift.Value, Layers: 1);
}
