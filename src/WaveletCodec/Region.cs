namespace WaveletCodec;

/// <summary>A rectangle of pixels.</summary>
/// <param name="X">The first column.</param>
/// <param name="Y">The first row.</param>
/// <param name="Width">Number of columns.</param>
/// <param name="Height">Number of rows.</param>
public readonly record struct Region(int X, int Y, int Width, int Height);
