namespace WaveletCodec.Bands;

/// <summary>A small grid of whole numbers, such as a lowpass band or a step map.</summary>
internal interface IGrid
{
    int Width { get; }

    int Height { get; }

    ref float this[int x, int y] { get; }
}
