namespace WaveletCodec;

/// <summary>The symmetry of a <see cref="FilterBank"/>, which decides how an image is extended past its borders.</summary>
public enum FilterBankKind
{
    /// <summary>Both lowpass filters are symmetric and of odd length. Borders are mirrored about the last sample.</summary>
    OddLength,

    /// <summary>Both lowpass filters are symmetric and of even length. Borders are mirrored with the last sample repeated.</summary>
    EvenLength,

    /// <summary>Each analysis filter is its synthesis filter reversed, and none is symmetric. The image is extended periodically.</summary>
    Orthonormal,
}
