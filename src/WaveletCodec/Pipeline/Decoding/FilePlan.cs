using WaveletCodec.Coders;
using WaveletCodec.Container;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>The part that one kind of pixel tiles has in a decode.</summary>
/// <param name="Grid">The tiles.</param>
/// <param name="Wanted">The pixels that are wanted of them.</param>
internal sealed record PixelTilePlan(TileGrid Grid, Region Wanted)
{
    public Region WholeTiles => Wanted.Shrink(Grid.Shift).Enlarge(Grid.Shift, Grid.Image);

    public bool Needs(int tile) => !Grid.Area(tile).Intersect(Wanted).IsEmpty;
}

/// <summary>Works back from the pixels that a caller wants to the parts of a file that make them (format, section 11).</summary>
internal sealed class FilePlan
{
    public FilePlan(Header header, Region? region = null, int reduce = 0)
    {
        Region wanted = region ?? header.Image;
        (Header, Output, int halvings) = (header, wanted.Shrink(reduce), header.PreviewHalvings);
        IsWaveletEnough = halvings > 0 ? reduce >= halvings : header.Pixels is null;
        if (IsWaveletEnough)
        {
            (Area, Wavelet) = (Output, new DecodePlan(header.Wavelet!, wanted.Shrink(halvings), reduce - halvings));
            return;
        }

        (Halvings, Area) = (reduce, Output.Enlarge(reduce, header.Image));
        Wavelet = header.Wavelet is null ? null : new DecodePlan(header.Wavelet, halvings > 0 ? EnlargingStage.Source(Area, header) : Area);
    }

    public Header Header { get; }

    /// <summary>The wanted pixels, in the reduced image.</summary>
    public Region Output { get; }

    /// <summary>The pixels that the file's parts make, which are then halved <see cref="Halvings"/> times to give the output.</summary>
    public Region Area { get; }

    public int Halvings { get; }

    /// <summary>Whether the wavelet's picture alone is the output, with no tiles of pixels over it.</summary>
    public bool IsWaveletEnough { get; }

    public DecodePlan? Wavelet { get; }

    /// <summary>Whether the wavelet's picture is a preview that only stands in for lost pixels.</summary>
    public bool IsPreviewSpare => !IsWaveletEnough && Header.PreviewHalvings > 0;

    public PixelTilePlan? Tiles(ChunkKind kind) => !IsWaveletEnough && kind != ChunkKind.Wavelet && Header.Tiles(kind) is { } grid ? new(grid, Area) : null;

    public bool Needs(ChunkKind kind, int layer, int tile) => (kind == ChunkKind.Wavelet ? Wavelet?.Needs(layer, tile) : Tiles(kind)?.Needs(tile)) ?? false;
}
