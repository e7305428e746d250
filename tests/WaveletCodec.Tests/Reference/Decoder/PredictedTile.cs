namespace WaveletCodec.Tests.Reference;

internal static class PredictedTile
{
    /// <summary>The tile holds the guide, if there is one, and takes the result.</summary>
    public static void Read(byte[] chunk, Picture tile, FileHeader header) => throw new NotSupportedException();
}
