namespace WaveletCodec.Cli.Files;

/// <summary>A format that <c>encode</c> writes.</summary>
/// <param name="Name">Its extension without the dot.</param>
/// <param name="Jpeg2000">Its kind of JPEG 2000, or null for <c>.wvl</c>.</param>
internal sealed record CodedFormat(string Name, Jpeg2000Format? Jpeg2000)
{
    public static readonly CodedFormat Wvl = new("wvl", null);

    private static readonly CodedFormat[] All =
        [Wvl, new("jp2", Jpeg2000Format.Jp2), new("j2k", Jpeg2000Format.J2k), new("j2c", Jpeg2000Format.J2k), new("jph", Jpeg2000Format.Jph), new("jhc", Jpeg2000Format.Jhc)];

    public static string Names => string.Join(", ", All.Select(format => format.Name));

    public string Extension => $".{Name}";

    public static CodedFormat? Named(string nameOrExtension) =>
        Array.Find(All, format => format.Name.Equals(nameOrExtension.TrimStart('.'), StringComparison.OrdinalIgnoreCase));
}
