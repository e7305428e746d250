using WaveletCodec.Transforms;

namespace WaveletCodec.Tiles;

/// <summary>Where a tile's coefficients come from and go to.</summary>
internal sealed record TileJob(Region Area)
{
    /// <summary>What an encoder codes.</summary>
    public Coefficients? Source { get; init; }

    /// <summary>Takes the decoded coefficients.</summary>
    public Coefficients? Target { get; init; }

    /// <summary>Takes level 1 in the target's place.</summary>
    public PackedLevel? Finest { get; init; }

    /// <summary>How many of the finest levels to leave out.</summary>
    public int Reduce { get; init; }

    /// <summary>Whether an encoder uses the file's learned model rather than the adaptive one.</summary>
    public bool IsLearned { get; init; }

    /// <summary>An encoder's colour axes, given a group's first channel.</summary>
    public Func<int, sbyte[]>? Axes { get; init; }

    /// <summary>Fills an encoder's step map.</summary>
    public Action<Quantization.StepMap>? ChooseSteps { get; init; }

    /// <summary>The bytes past which a tile is of no use to an encoder, which then leaves it unfinished.</summary>
    public long MostBytes { get; init; } = long.MaxValue;

    /// <summary>Makes the source's band of a level and channel, where that depends on the coded levels below it.</summary>
    public Action<int, int>? CloseLoop { get; init; }
}
