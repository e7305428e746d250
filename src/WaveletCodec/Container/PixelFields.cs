using WaveletCodec.Coders;

namespace WaveletCodec.Container;

/// <summary>The header's fields for tiles of pixels, written and parsed side by side (format, section 2).</summary>
internal static class PixelFields
{
    private const int MostPreviewHalvings = 8;

    [Flags]
    private enum Parts
    {
        None = 0,
        Predicted = 1,
        Graphics = 2,
        Missing = 4,
        Wavelet = 8,
        Exact = 16,
        Bounded = 32,
        Known = 63,
    }

    public static void Write(BinaryWriter fields, Header header, PixelCoding pixels)
    {
        Parts parts = (pixels.PredictedShift is null ? 0 : Parts.Predicted) | (pixels.GraphicsShift is null ? 0 : Parts.Graphics)
            | (pixels.MissingShift is null ? 0 : Parts.Missing) | (header.Wavelet is null ? 0 : Parts.Wavelet)
            | (pixels.Bound is null ? 0 : pixels.Bound == 0 ? Parts.Exact : Parts.Bounded);
        fields.Numbers((int)parts, (int)pixels.Effort);
        fields.Numbers([.. new[] { pixels.PredictedShift, pixels.GraphicsShift, pixels.MissingShift }.OfType<int>()]);
        if (pixels.Bound > 0)
        {
            fields.Write(pixels.Bound.Value);
        }

        fields.Numbers(header.Wavelet is null ? [] : [header.PreviewHalvings]);
    }

    /// <summary>Gives the tiles, and how often the image was halved for the wavelet's picture, or null if there is none.</summary>
    public static (PixelCoding Pixels, int? Halvings) Read(ref FieldReader fields, HeaderFlags flags)
    {
        var parts = (Parts)fields.Known("set of parts", (int)Parts.Known + 1);
        var pixels = new PixelCoding
        {
            Effort = (Effort)fields.Number("effort", 0, (int)Effort.Best),
            PredictedShift = Shift(ref fields, parts, Parts.Predicted),
            GraphicsShift = Shift(ref fields, parts, Parts.Graphics),
            MissingShift = Shift(ref fields, parts, Parts.Missing),
            Bound = parts.HasFlag(Parts.Bounded) ? fields.Double("error bound", double.Epsilon, double.MaxValue) : parts.HasFlag(Parts.Exact) ? 0 : null,
        };
        int? halvings = parts.HasFlag(Parts.Wavelet) ? fields.Number("preview size", 0, MostPreviewHalvings) : null;
        bool isValid = !parts.HasFlag(Parts.Exact | Parts.Bounded)
            && (pixels.MissingShift is null || (halvings == 0 && flags.HasFlag(HeaderFlags.Ranges)))
            && (halvings == 0 || (parts & (Parts.Predicted | Parts.Graphics)) != 0);
        return isValid ? (pixels, halvings) : throw FieldReader.Invalid("set of parts");
    }

    private static int? Shift(ref FieldReader fields, Parts parts, Parts kind) =>
        parts.HasFlag(kind) ? fields.Number("tile size", PixelCoding.LeastTileShift, PixelCoding.LargestTileShift) : null;
}
