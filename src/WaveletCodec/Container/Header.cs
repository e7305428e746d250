using WaveletCodec.Transforms;

namespace WaveletCodec.Container;

/// <summary>Everything that a file says about its image and how that was coded.</summary>
internal sealed record Header
{
    public const int Version = 1;

    public const int LeastTileShift = 6, UsualLargestTileShift = 10, MostLevels = 30;

    public required int Width { get; init; }

    public required int Height { get; init; }

    /// <summary>Interleaved and in RGB order, whatever the caller's memory is.</summary>
    public required PixelLayout Layout { get; init; }

    /// <summary>Names the model; each effort has its own.</summary>
    public required Effort Effort { get; init; }

    /// <summary>The bank, or null for the pyramid.</summary>
    public required FilterBank? Bank { get; init; }

    public required int Levels { get; init; }

    /// <summary>A tile's side is two to this power.</summary>
    public required int TileShift { get; init; }

    /// <summary>The quantizer's step in sample units, or 0 for lossless.</summary>
    public float Step { get; init; }

    /// <summary>Sixteenths of an octave added to the step: three channels for each level from the finest, and then for the lowpass band.</summary>
    public sbyte[] StepOffsets { get; init; } = [];

    public bool HasStepMap { get; init; }

    /// <summary>How much of the restoration filter's correction to add, in 64ths.</summary>
    public int Restoration { get; init; }

    public bool IsLossless => Step == 0;

    public bool MayBeRestored => Effort == Effort.Best && !IsLossless;

    public Region Image => new(0, 0, Width, Height);

    /// <summary>The step as if samples ran to 255.</summary>
    public float RelativeStep => Step * 255 / Layout.Range;

    public TileGrid Tiles => new(Image, TileShift, Levels);

    public Decomposition Decompose() =>
        new(Image, Layout.Channels, Levels, Bank is null ? LaplacianPyramid.CreateFilter() : IsLossless ? WaveletFilter.Integer : WaveletFilter.Of(Bank), IsPyramid: Bank is null);
}
