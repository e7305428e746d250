namespace WaveletCodec;

/// <summary>The coefficients of one band.</summary>
public sealed class Subband
{
    internal Subband(Plane plane, Region area)
    {
        (Width, Height, Array) = (area.Width, area.Height, new float[area.Width * area.Height]);
        for (int y = 0; y < Height; y++)
        {
            plane.Span(y)[..Width].CopyTo(Samples[(y * Width)..]);
        }
    }

    /// <summary>Coefficients per row; may be 0.</summary>
    public int Width { get; }

    /// <summary>Number of rows; may be 0.</summary>
    public int Height { get; }

    /// <summary>The coefficients, row by row. Change them in place.</summary>
    public Span<float> Samples => Array;

    internal float[] Array { get; }

    internal void CopyTo(Plane plane)
    {
        for (int y = 0; y < Height; y++)
        {
            Samples.Slice(y * Width, Width).CopyTo(plane.Span(y));
        }
    }
}

/// <summary>A detail band, named by its horizontal and then its vertical filter.</summary>
public enum Orientation
{
    /// <summary>Highpass along rows: vertical edges.</summary>
    HighLow,

    /// <summary>Highpass down columns: horizontal edges.</summary>
    LowHigh,

    /// <summary>Highpass both ways: corners and diagonals.</summary>
    HighHigh,
}
