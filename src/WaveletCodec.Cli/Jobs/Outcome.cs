using System.Text.Json;

namespace WaveletCodec.Cli.Jobs;

/// <summary>What a job did.</summary>
/// <param name="Conversion">What the library says of it.</param>
/// <param name="OutputBytes">The size of the output.</param>
internal sealed record Outcome(Conversion Conversion, long OutputBytes)
{
    public TimeSpan Time { get; init; }

    public long InputBytes => Conversion.InputBytes;

    private ImageInfo Image => Conversion.Image;

    private double BitsPerPixel => Conversion.BitsPerPixel;

    /// <summary>Against the bare samples at their true depth, whatever file they came in.</summary>
    private double Ratio => Image.Layout.Channels * Image.Layout.Bits / BitsPerPixel;

    public override string ToString() =>
        $"{(Conversion.PageCount > 1 ? $"{Conversion.PageCount} pages, the first " : "")}{Image.Width}x{Image.Height} {Image.Layout.Description}, {OutputBytes:N0} bytes, "
        + $"{(Conversion.IsLossless ? "lossless at" : "coded at")} {BitsPerPixel:0.000} bpp, ratio {Ratio:0.0#}:1, {Time.TotalSeconds:0.000} s";

    public void WriteProperties(Utf8JsonWriter json)
    {
        json.WriteNumber("width", Image.Width);
        json.WriteNumber("height", Image.Height);
        json.WriteNumber("channels", Image.Layout.Channels);
        json.WriteNumber("maxValue", Image.Layout.SampleType == SampleType.Unsigned32 ? uint.MaxValue : Image.Layout.MaxValue);
        json.WriteNumber("pages", Conversion.PageCount);
        json.WriteBoolean("lossless", Conversion.IsLossless);
        json.WriteNumber("inputBytes", InputBytes);
        json.WriteNumber("bytes", OutputBytes);
        json.WriteNumber("bpp", BitsPerPixel);
        json.WriteNumber("ratio", Ratio);
        json.WriteNumber("seconds", Time.TotalSeconds);
    }
}
