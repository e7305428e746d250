namespace WaveletCodec.Coders.Predicted.Prediction;

/// <summary>How a <see cref="LinearPredictor"/> is shaped, and how hard it learns.</summary>
/// <param name="Taps">How many places it reads: of <see cref="Offset.Earlier"/>, and then of <see cref="Offset.Around"/> in each channel before.</param>
/// <param name="Rows">How many rows share their weights.</param>
/// <param name="Period">After how many diagonals the weights are fitted again.</param>
/// <param name="Sampled">How many of these, the last ones, the fit learns from.</param>
/// <param name="Memory">The share of what it knew that a fit keeps.</param>
internal sealed record Fitting(int[] Taps, int Rows, int Period, int Sampled, float Memory);
