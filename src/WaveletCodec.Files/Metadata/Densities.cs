namespace WaveletCodec.Files.Metadata;

/// <summary>A resolution in the forms that the formats have for it.</summary>
internal static class Densities
{
    // 72 per inch is 2,834.6 per metre, and nobody wants word of that.
    private const double HarmlessRounding = 0.005;

    /// <summary>Null for figures that stand for no resolution at all.</summary>
    public static Resolution? Stated(double across, double down, ResolutionUnit unit) =>
        across is > 0 and < double.PositiveInfinity && down is > 0 and < double.PositiveInfinity ? new(across, down, unit) : null;

    /// <summary>The same density in another unit. One without a unit stays as it is.</summary>
    public static Resolution In(this Resolution resolution, ResolutionUnit unit)
    {
        if (resolution.Unit == ResolutionUnit.None || resolution.Unit == unit)
        {
            return resolution;
        }

        double factor = Meters(unit) / Meters(resolution.Unit);
        return new(resolution.Horizontal * factor, resolution.Vertical * factor, unit);
    }

    /// <summary>
    /// Takes the resolution as whole numbers up to <paramref name="most"/>, in whichever of the units holds it best.
    /// It is left, and so named in a warning, where rounding would falsify it.
    /// </summary>
    public static (long Across, long Down, ResolutionUnit Unit)? TakeWholeResolution(this PendingMetadata metadata, long most, params ResolutionUnit[] units)
    {
        if (metadata.Left.Resolution is not { } given || Stated(given.Horizontal, given.Vertical, given.Unit) is null)
        {
            return null;
        }

        double ErrorOf(double value) => Math.Abs((Math.Min(Math.Round(value), most) / value) - 1);
        double Error(Resolution form) => units.Contains(form.Unit) ? Math.Max(ErrorOf(form.Horizontal), ErrorOf(form.Vertical)) : 1;
        var best = units.Where(unit => unit != ResolutionUnit.None).Select(unit => given.In(unit)).OrderBy(Error).First();
        if (Error(best) <= HarmlessRounding || given is { Unit: ResolutionUnit.None, Horizontal: 1, Vertical: 1 })
        {
            metadata.TakeResolution();
            return units.Contains(best.Unit) ? ((long)Math.Min(Math.Round(best.Horizontal), most), (long)Math.Min(Math.Round(best.Vertical), most), best.Unit) : null;
        }

        // The shape of a pixel at least can be kept.
        var (across, down) = Fractions.Nearest(given.Horizontal / given.Vertical, most);
        return across != down && units.Contains(ResolutionUnit.None) ? (across, down, ResolutionUnit.None) : null;
    }

    private static double Meters(ResolutionUnit unit) => unit switch
    {
        ResolutionUnit.Inch => 0.0254,
        ResolutionUnit.Centimeter => 0.01,
        _ => 1,
    };
}
