namespace WaveletCodec.Lab;

/// <summary>Something that a sweep went on in spite of.</summary>
/// <param name="Image">The image that it concerns, if one.</param>
/// <param name="Codec">The codec that it concerns, if one.</param>
/// <param name="Message">What happened.</param>
/// <param name="IsFailure">True where an image could not be read or a codec failed; false for a warning.</param>
public sealed record Problem(string? Image, string? Codec, string Message, bool IsFailure)
{
    /// <summary>One line: the image, the codec and the message.</summary>
    public override string ToString() => string.Join(": ", new[] { Image, Codec, IsFailure ? null : "warning", Message }.OfType<string>());
}
