using WaveletCodec.Modeling;
using WaveletCodec.Perception;
using WaveletCodec.Quantization;
using WaveletCodec.Restoration;
using WaveletCodec.Transforms;

namespace WaveletCodec.Coders.Wavelets;

/// <summary>
/// A picture as the wavelet coder sees it: its geometry, transform, steps and model. The transform runs over the whole picture,
/// so that there are no seams; only the entropy coding is by tile.
/// </summary>
internal sealed record WaveletCoding
{
    public const int LeastTileShift = 6, UsualLargestTileShift = 10, MostLevels = 30, UsualSeparateLevels = 3;

    public required int Width { get; init; }

    public required int Height { get; init; }

    /// <summary>Interleaved and in RGB order, whatever the caller's memory is.</summary>
    public required PixelLayout Layout { get; init; }

    public required Model Model { get; init; }

    /// <summary>The bank, or null for the pyramid.</summary>
    public required FilterBank? Bank { get; init; }

    public required int Levels { get; init; }

    /// <summary>A tile's width is two to this power.</summary>
    public required int TileShift { get; init; }

    /// <summary>The same for its height, if it is not square.</summary>
    public int? TileHeightShift { get; init; }

    /// <summary>The most of the finest levels that are a layer each. Layer 0 has the rest, and the lowpass band. From model 3 on, a count above both the levels and 3 halves that band.</summary>
    public int SeparateLevels { get; init; } = UsualSeparateLevels;

    /// <summary>The quantizer's step in sample units, or 0 for lossless.</summary>
    public float Step { get; init; }

    /// <summary>Sixteenths of an octave added to the step: three channels for each level from the finest, and then for the lowpass band.</summary>
    public sbyte[] StepOffsets { get; init; } = [];

    public bool HasStepMap { get; init; }

    /// <summary>An encoder's tune for the eye, or null for squared error. Files do not record it.</summary>
    public VisualWeights? Visual { get; init; }

    /// <summary>How much of the restoration filter's correction to add, in 64ths.</summary>
    public int Restoration { get; init; }

    public bool IsLossless => Step == 0;

    /// <summary>Whether an encoder tries the restoration filter.</summary>
    public bool MayBeRestored => Models.EffortOf(Model) == Effort.Best && !IsLossless;

    public RestorationNetwork RestorationNetwork => Model >= Model.SmallTabled ? RestorationNetwork.Second : RestorationNetwork.First;

    public Region Image => new(0, 0, Width, Height);

    /// <summary>The step as if samples ran to 255.</summary>
    public float RelativeStep => Step * 255 / Layout.Range;

    public Layering Layering => new(Levels, Math.Min(SeparateLevels, Models.VersionOf(Model) == 1 || SeparateLevels <= UsualSeparateLevels ? Levels : TileShift) + 1);

    public int Layers => Layering.Count;

    public TileGrid Tiles => new(Image, TileShift, Layers) { HeightShift = TileHeightShift ?? TileShift };

    /// <summary>The coarsest level in a layer; the lowpass band counts as one past the last.</summary>
    public int CoarsestLevelOf(int layer) => layer == 0 ? Levels + 1 : Math.Min(Layers - layer, Levels + 1);

    public StepSizes Steps(Decomposition shape) => new(shape, Step, StepOffsets, Layout.Range);

    /// <summary>Makes what chooses one thread's colour axes and step maps. Lossless coding has neither.</summary>
    public TileTuner? CreateTuner(Arena arena, Coefficients source) => IsLossless ? null : new(arena, source, Layout, Tiles.Area(0), Steps(source.Shape), Visual);
}
