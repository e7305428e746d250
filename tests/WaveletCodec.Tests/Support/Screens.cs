namespace WaveletCodec.Tests.Support;

/// <summary>Seeded pictures with the traits of screenshots.</summary>
internal static class Screens
{
    /// <summary>Lines of smoothed letters from a small alphabet, in two inks, under a shaded bar.</summary>
    public static PixelView Text(int width, int height, PixelLayout layout, int padding = 0) => Pictures.From(width, height, layout, TextShade, padding);

    /// <summary>Text with a photograph set into it.</summary>
    public static PixelView Page(int width, int height, PixelLayout layout, Region photograph)
    {
        int[] photo = Pictures.Photo(photograph.Width, photograph.Height, layout).Samples();
        return Pictures.From(width, height, layout, (x, y, channel) =>
        {
            var (column, row) = (x - photograph.X, y - photograph.Y);
            bool isInside = (uint)column < photograph.Width && (uint)row < photograph.Height;
            bool isMargin = (uint)(column + 6) < photograph.Width + 12 && (uint)(row + 6) < photograph.Height + 12;
            return isInside ? (double)(photo[(((row * photograph.Width) + column) * layout.Channels) + channel] - layout.MinValue) / layout.Range
                : isMargin ? 1 : TextShade(x, y, channel);
        });
    }

    private static double TextShade(int x, int y, int channel)
    {
        if (y < 8)
        {
            return 0.3 + (y * 0.02) + (channel % 3 * 0.2);
        }

        var (column, line, across, down) = (x / 8, (y - 8) / 14, x % 8, (y - 8) % 14);
        uint letter = Scramble((uint)((line * 1000) + column)) % 11;
        if (letter < 2 || across > 5 || down < 4)
        {
            return 1;
        }

        // Each letter is a ring of its own size, crossed by a stroke of its own slope.
        double ring = Math.Abs(Math.Sqrt(((across - 2.5) * (across - 2.5)) + ((down - 9.0) * (down - 9.0))) - 1.2 - (letter * 0.15));
        double stroke = Math.Abs(across - 2.5 + ((down - 8) * (letter - 6.0) * 0.09));
        double cover = Math.Clamp(1.1 - Math.Min(ring, stroke), 0, 1), ink = line % 3 == 2 ? 0.1 + (channel % 3 * 0.3) : 0;
        return 1 + ((ink - 1) * cover);
    }

    private static uint Scramble(uint value) => ((value * 0x9E3779B1) ^ ((value * 0x9E3779B1) >> 13)) * 0x85EBCA6B >> 16;
}
