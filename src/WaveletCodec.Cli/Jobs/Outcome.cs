using System.Text.Json;

namespace WaveletCodec.Cli.Jobs;

/// <summary>What a job did.</summary>
/// <param name="Image">The pixels that were encoded or decoded.</param>
/// <param name="Coded">The <c>.wvl</c> file that was written or read.</param>
/// <param name="InputBytes">The size of the input.</param>
/// <param name="OutputBytes">The size of the output.</param>
internal sealed record Outcome(ImageInfo Image, WaveletFileInfo Coded, long InputBytes, long OutputBytes)
{
    public TimeSpan Time { get; init; }

    private double BitsPerPixel => Coded.Image.BitsPerPixel(Coded.Length);

    /// <summary>Against the bare samples at their true depth, whatever file they came in.</summary>
    private double Ratio => Coded.Image.Layout.Channels * Coded.Image.Layout.Bits / BitsPerPixel;

    public override string ToString() =>
        $"{Image.Width}x{Image.Height} {Image.Layout.Description}, {OutputBytes:N0} bytes, "
        + $"{(Coded.IsLossless ? "lossless at" : "coded at")} {BitsPerPixel:0.000} bpp, ratio {Ratio:0.0#}:1, {Time.TotalSeconds:0.000} s";

    public void WriteProperties(Utf8JsonWriter json)
    {
        json.WriteNumber("width", Image.Width);
        json.WriteNumber("height", Image.Height);
        json.WriteNumber("channels", Image.Layout.Channels);
        json.WriteNumber("maxValue", Image.Layout.MaxValue);
        json.WriteBoolean("lossless", Coded.IsLossless);
        json.WriteNumber("inputBytes", InputBytes);
        json.WriteNumber("bytes", OutputBytes);
        json.WriteNumber("bpp", BitsPerPixel);
        json.WriteNumber("ratio", Ratio);
        json.WriteNumber("seconds", Time.TotalSeconds);
    }
}
