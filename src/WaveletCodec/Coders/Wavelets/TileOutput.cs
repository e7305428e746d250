using WaveletCodec.Bands;
using WaveletCodec.Transforms;

namespace WaveletCodec.Coders.Wavelets;

/// <summary>Where a tile's decoded coefficients go.</summary>
/// <param name="Coefficients">Takes the levels that are wanted.</param>
/// <param name="Reduce">How often the picture is to be halved. So many of the finest levels are not wanted.</param>
/// <param name="Late">Take the finest levels that are wanted instead, if those are to stay packed.</param>
internal sealed record TileOutput(Coefficients Coefficients, int Reduce = 0, PackedLevel[]? Late = null)
{
    /// <summary>Where a level stays packed, if it does.</summary>
    public PackedLevel? LateLevel(int level) => Late is not null && level - Reduce <= Late.Length ? Late[level - Reduce - 1] : null;
}
