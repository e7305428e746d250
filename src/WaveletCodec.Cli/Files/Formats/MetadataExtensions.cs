namespace WaveletCodec.Cli.Files.Formats;

/// <summary>Metadata in the forms that the writers need.</summary>
internal static class MetadataExtensions
{
    /// <summary>The blocks that <see cref="LoadedImage.AddExtra"/> kept under a name, in their order.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> ExtrasNamed(this ImageMetadata metadata, string name)
    {
        for (int ordinal = 1; metadata.Extras.TryGetValue(ordinal == 1 ? name : $"{name}:{ordinal}", out var content); ordinal++)
        {
            yield return content;
        }
    }

    /// <summary>The same density in another unit. A bare pixel shape stays as it is.</summary>
    public static Resolution In(this Resolution resolution, ResolutionUnit unit)
    {
        if (resolution.Unit == ResolutionUnit.None)
        {
            return resolution;
        }

        double factor = Meters(unit) / Meters(resolution.Unit);
        return new(resolution.Horizontal * factor, resolution.Vertical * factor, unit);
    }

    private static double Meters(ResolutionUnit unit) => unit switch
    {
        ResolutionUnit.Inch => 0.0254,
        ResolutionUnit.Centimeter => 0.01,
        _ => 1,
    };
}
