namespace WaveletCodec.Tests.Support;

/// <summary>Small pictures that each lead the predicted-pixel coder down another path.</summary>
internal static class Samplers
{
    private static readonly PixelLayout Floats = new(1, SampleType.Float32), Halves = new(1, SampleType.Float16);

    private static readonly Dictionary<string, Func<PixelView>> Makers = new()
    {
        ["colour"] = () => Pictures.Photo(40, 37),
        ["tall"] = () => Pictures.Photo(9, 70, PixelLayout.GrayAlpha8),
        ["one column"] = () => Pictures.Photo(1, 20),
        ["one row"] = () => Pictures.Photo(70, 1),
        ["one pixel"] = () => Pictures.Photo(1, 1),
        ["five channels"] = () => Pictures.Photo(14, 12, new(5, SampleType.Signed16) { MaxValue = 2047 }),
        ["opaque"] = () => Measurements.From(20, 9, PixelLayout.Rgba8, (x, y, channel) => channel == 3 ? 255 : 255 * Measurements.Ground(x, y, channel)),
        ["16-bit"] = () => Pictures.Photo(30, 20, PixelLayout.Gray16),
        ["1-bit"] = () => Pictures.Photo(30, 20, PixelLayout.Gray8 with { MaxValue = 1 }),
        ["noise"] = () => Pictures.Noise(12, 10, PixelLayout.Rgb8),
        ["spikes"] = () => Of(PixelLayout.Gray16, (x, y, ground) => (x * y) % 37 == 5 ? x % 2 * 65535 : 30000 + (40 * ground)),
        ["12 bits in 16"] = () => Of(PixelLayout.Gray16, (_, _, ground) => 16 * Math.Floor(4095 * ground)),
        ["stretched"] = () => Of(PixelLayout.Gray16, (_, _, ground) => Math.Pow(Math.Floor(40 * ground), 2.9)),
        ["few colours"] = () => Measurements.From(48, 40, PixelLayout.Rgb8, (x, y, channel) => Lattice(x, y, channel)),
        ["no data"] = () => Of(new(1, SampleType.Signed16) { NoData = 0 }, (x, y, ground) => x + y < 9 ? 0 : (300 * ground) - 150),
        ["32-bit"] = () => Of(new(1, SampleType.Signed32), (_, _, ground) => 4e9 * (ground - 0.5)),
        ["unsigned 32-bit"] = () => Of(new(1, SampleType.Unsigned32), (_, _, ground) => 3e9 + (1e4 * ground)),
        ["floats about zero"] = () => Of(Floats, (x, y, ground) => x == y ? 0 : 100 * (ground - 0.5)),
        ["light"] = () => Of(Floats, (_, _, ground) => Math.Exp(20 * ground)),
        ["whole floats"] = () => Of(Floats, (_, _, ground) => Math.Floor(4000 * ground) - 2000),
        ["decimals"] = () => Of(Floats, (_, _, ground) => Math.Floor(30 * ground) * 0.7),
        ["halves"] = () => Of(Halves, (_, _, ground) => 200 * (ground - 0.5)),
        ["holes"] = () => Of(Floats with { NoData = -9999 }, (x, y, ground) =>
            x > 20 && y > 8 ? double.NaN : x + y < 5 ? -9999 : (x * y) % 41 == 7 ? double.PositiveInfinity : 50 * ground),
        ["all missing"] = () => Of(Halves, (_, _, _) => double.NaN),
    };

    public static IEnumerable<string> Names => Makers.Keys;

    public static PixelView Named(string name) => Makers[name]();

    private static PixelView Of(PixelLayout layout, Func<int, int, double, double> value) =>
        Measurements.From(33, 19, layout, (x, y, channel) => value(x, y, Measurements.Ground(x, y, channel)));

    // Red and blue differ from green by multiples of three, as after a coarse colour space.
    private static double Lattice(int x, int y, int channel) =>
        100 + Math.Floor(12 * Measurements.Ground(x, y, 1)) + (channel == 1 ? 0 : 3 * Math.Floor(2 + (2 * Math.Sin((x * x * 1.7) + (y * y * 2.3 * (channel + 1))))));
}
