namespace WaveletCodec.Coders.Predicted;

/// <summary>What a tile of predicted pixels promises, and what it leans on. A decoder needs only the guide.</summary>
/// <param name="Bound">The most by which a sample may be off, in its own units. At 0 every bit is kept.</param>
/// <param name="NoData">A value that stays exactly in its places, as NaN and infinities do, and that no other sample becomes.</param>
/// <param name="Guide">A picture of the same shape that both ends have, and that is already within the bound at most places.</param>
internal sealed record PredictedTerms(double Bound = 0, double? NoData = null, PixelView? Guide = null);
