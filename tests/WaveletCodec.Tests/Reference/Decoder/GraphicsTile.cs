namespace WaveletCodec.Tests.Reference;

internal static class GraphicsTile
{
    /// <summary>The tile holds what lies under it, and takes the result.</summary>
    public static void Read(byte[] chunk, Picture tile) => throw new NotSupportedException();
}
