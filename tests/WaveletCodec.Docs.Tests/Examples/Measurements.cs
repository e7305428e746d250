namespace WaveletCodec.Docs.Tests.Examples;

/// <summary>The example of docs/measurements.md.</summary>
internal static class Measurements
{
    public static byte[] EncodeElevation(float[] metres, int width, int height)
    {
        var layout = new PixelLayout(1, SampleType.Float32) { NoData = -9999 };
        byte[] file = Wavelet.Encode(PixelView.From<float>(metres, width, height, layout), new() { Target = Target.MaxError(0.05) });
        return file;
    }
}
