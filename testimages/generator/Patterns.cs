namespace WaveletCodec.TestImages;

/// <summary>Square images that each try one thing that a photograph does not.</summary>
internal static class Patterns
{
    public const int Side = 256;

    /// <summary>Rings of every frequency and direction, which show how a filter bank splits them.</summary>
    public static byte[] ZonePlate() => Draw<byte>(at => [ToByte(0.5f + (0.5f * MathF.Cos(MathF.PI * Side * (at - new Vector2(0.5f)).LengthSquared())))]);

    /// <summary>Smooth data that uses all 16 bits.</summary>
    public static ushort[] Elevation() => Draw<ushort>(at => [(ushort)(ushort.MaxValue * Noise.Ridged(at * 3, 8))]);

    /// <summary>Three soft discs, with colour under the transparent pixels too.</summary>
    public static byte[] Discs() => Draw<byte>(at =>
    {
        float Disc(float x, float y) => Noise.Step(0.3f, 0.26f, Vector2.Distance(at, new(x, y)));
        var (red, green, blue) = (Disc(0.5f, 0.34f), Disc(0.34f, 0.64f), Disc(0.66f, 0.64f));
        float clearness = (1 - (0.8f * red)) * (1 - (0.8f * green)) * (1 - blue);
        return [ToByte(MathF.Max(red, at.X / 4)), ToByte(MathF.Max(green, at.Y / 4)), ToByte(blue), ToByte(1 - clearness)];
    });

    /// <summary>Flat colours and thin lines, where wavelets lose to PNG.</summary>
    public static byte[] Chart() => Draw<byte>(at =>
    {
        var (x, y) = ((int)(at.X * Side), (int)(at.Y * Side));
        bool isBar = x % 32 is >= 6 and < 27 && at.Y > 0.1f + (0.7f * Noise.White(x / 32, 3));
        return isBar ? x / 32 % 2 == 0 ? [31, 119, 180] : [255, 127, 14] : y % 16 == 0 ? [96, 96, 96] : [255, 255, 255];
    });

    private static byte ToByte(float share) => (byte)MathF.Round(255 * share);

    private static T[] Draw<T>(Func<Vector2, T[]> pixel) =>
        [.. Enumerable.Range(0, Side * Side).SelectMany(index => pixel(new Vector2(index % Side, index / Side) / Side))];
}
