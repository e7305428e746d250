namespace WaveletCodec.Coders.Predicted;

/// <summary>What a tile of predicted pixels promises.</summary>
/// <param name="Bound">The most by which a sample may be off, in its own units. At 0 every bit is kept.</param>
/// <param name="NoData">A value that stays exactly in its places, as NaN and infinities do, and that no other sample becomes.</param>
internal sealed record PredictedTerms(double Bound = 0, double? NoData = null);
