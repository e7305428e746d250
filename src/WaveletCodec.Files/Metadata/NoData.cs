using System.Globalization;

namespace WaveletCodec.Files.Metadata;

/// <summary>The value that marks missing samples, which GDAL's tag gives as text.</summary>
internal static class NoData
{
    public static double? Of(ImageMetadata metadata) => metadata.TiffField(Tag.NoData)?.Text.Trim().ToLowerInvariant() switch
    {
        "nan" or "-nan" or "1.#qnan" => double.NaN,
        "inf" or "+inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        var text => double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null,
    };

    /// <summary>The layout with the declared value, if a sample can have it.</summary>
    public static PixelLayout Declare(PixelLayout layout, ImageMetadata metadata) =>
        Of(metadata) is { } value && (layout.Kind == NumberKind.Float || (double.IsInteger(value) && value >= layout.MinValue && value <= Most(layout)))
            ? layout with { NoData = layout.SampleType == SampleType.Float32 ? NearestFloat(value) : value }
            : layout;

    /// <summary>The metadata with the tag, for an image that has the value only in its layout.</summary>
    public static ImageMetadata Tagged(ImageMetadata metadata, PixelLayout layout) => layout.NoData is { } value && Declare(layout with { NoData = null }, metadata) != layout
        ? metadata.WithTiffField(Tag.NoData, Field.OfText(value.ToString("R", CultureInfo.InvariantCulture)))
        : metadata;

    /// <summary>The bits of the nearest sample.</summary>
    public static uint AsSample(double value, PixelLayout layout) => layout.SampleType switch
    {
        SampleType.Float32 => BitConverter.SingleToUInt32Bits(double.IsNaN(value) ? MathF.Abs(float.NaN) : NearestFloat(value)),
        SampleType.Float16 => BitConverter.HalfToUInt16Bits(double.IsNaN(value) ? Half.Abs(Half.NaN) : (Half)value),
        _ => (uint)(long)Math.Clamp(Math.Round(value), layout.MinValue, Most(layout)),
    };

    // The largest float is often printed with too few digits, such as 3.40282e+38. GDAL then means that float too.
    private static float NearestFloat(double value) =>
        Math.Abs(Math.Abs(value) - float.MaxValue) < 1.1e-6 * float.MaxValue ? (float)Math.CopySign(float.MaxValue, value) : (float)value;

    private static double Most(PixelLayout layout) => layout.SampleType == SampleType.Unsigned32 ? uint.MaxValue : layout.MaxValue;
}
