namespace WaveletCodec.Entropy;

/// <summary>What all codes of a quantization index share.</summary>
internal static class Codes
{
    /// <summary>No index is larger, so that floats hold them all exactly.</summary>
    public const int LargestIndex = 1 << 23;
}
