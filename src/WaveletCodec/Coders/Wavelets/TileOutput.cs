using WaveletCodec.Bands;
using WaveletCodec.Transforms;

namespace WaveletCodec.Coders.Wavelets;

/// <summary>Where a tile's decoded coefficients go.</summary>
/// <param name="Coefficients">Takes the levels that are wanted.</param>
/// <param name="Reduce">How many of the finest levels are not.</param>
/// <param name="Finest">Takes level 1 instead, if it is to stay packed.</param>
internal sealed record TileOutput(Coefficients Coefficients, int Reduce = 0, PackedLevel? Finest = null);
