namespace WaveletCodec;

/// <summary>Pixel density, kept in its source's unit so that nothing is rounded.</summary>
/// <param name="Horizontal">Pixels per unit across.</param>
/// <param name="Vertical">Pixels per unit down.</param>
/// <param name="Unit">The unit of length.</param>
public readonly record struct Resolution(double Horizontal, double Vertical, ResolutionUnit Unit);

/// <summary>The unit of length of a <see cref="Resolution"/>.</summary>
public enum ResolutionUnit
{
    /// <summary>No unit: the two figures give only the shape of a pixel.</summary>
    None,

    /// <summary>Pixels per inch.</summary>
    Inch,

    /// <summary>Pixels per centimetre.</summary>
    Centimeter,

    /// <summary>Pixels per metre.</summary>
    Meter,
}
