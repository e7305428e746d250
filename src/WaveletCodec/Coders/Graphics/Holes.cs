namespace WaveletCodec.Coders.Graphics;

/// <summary>What a tile leaves to the picture underneath. The values are those of the format.</summary>
internal enum Holes
{
    None,

    /// <summary>Some whole pixels.</summary>
    Whole,

    /// <summary>The colour of some pixels. The tile has the alpha of all.</summary>
    WithAlpha,
}
