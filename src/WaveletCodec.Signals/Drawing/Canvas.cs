using System.Numerics;

namespace WaveletCodec.Signals;

/// <summary>White 8-bit RGB pixels to draw on. Colours run from 0 to 255 in each component.</summary>
internal sealed class Canvas
{
    private const float TextScale = 1.15f;
    private const float PenRadius = 0.68f;
    private static readonly Vector3 Ink = new(30, 30, 30);

    private readonly int width;
    private readonly int height;
    private readonly byte[] pixels;

    public Canvas(int width, int height)
    {
        (this.width, this.height) = (width, height);
        pixels = new byte[3 * width * height];
        Array.Fill(pixels, byte.MaxValue);
    }

    public PixelView View => new(pixels, width, height, PixelLayout.Rgb8);

    public static int WidthOf(string text) => (int)Math.Ceiling(StrokeFont.Set(text).Width * TextScale);

    public void Paint(int x, int y, Vector3 colour, float opacity = 1)
    {
        for (int channel = 0; channel < 3 && (uint)x < width && (uint)y < height; channel++)
        {
            ref byte sample = ref pixels[(3 * ((y * width) + x)) + channel];
            sample = (byte)MathF.Round(float.Lerp(sample, colour[channel], opacity));
        }
    }

    public void Rule(int left, int top, int across, int down)
    {
        for (int index = 0; index < across * down; index++)
        {
            Paint(left + (index % across), top + (index / across), Ink);
        }
    }

    public void Frame(int left, int top, int across, int down)
    {
        Rule(left - 1, top - 1, across + 2, 1);
        Rule(left - 1, top + down, across + 2, 1);
        Rule(left - 1, top, 1, down);
        Rule(left + across, top, 1, down);
    }

    /// <summary>Writes a line centred on a point, from left to right or from the bottom up.</summary>
    public void Write(string text, float x, float y, bool upwards = false)
    {
        var (strokes, length) = StrokeFont.Set(text);
        var placement = Matrix3x2.CreateTranslation(-length / 2, -StrokeFont.CapitalHeight / 2)
            * Matrix3x2.CreateScale(TextScale, -TextScale)
            * Matrix3x2.CreateRotation(upwards ? -MathF.PI / 2 : 0)
            * Matrix3x2.CreateTranslation(x, y);

        // Where strokes meet, a pixel takes the most ink that any of them gives it.
        var coverage = new Dictionary<(int X, int Y), float>();
        foreach (var (start, end) in strokes.SelectMany(stroke => stroke.Zip(stroke.Skip(1))))
        {
            Cover(coverage, Vector2.Transform(start, placement), Vector2.Transform(end, placement));
        }

        foreach (var (pixel, opacity) in coverage)
        {
            Paint(pixel.X, pixel.Y, Ink, opacity);
        }
    }

    private static void Cover(Dictionary<(int X, int Y), float> coverage, Vector2 start, Vector2 end)
    {
        var (least, most, along) = (Vector2.Min(start, end), Vector2.Max(start, end), end - start);
        for (int y = (int)least.Y - 2; y <= most.Y + 2; y++)
        {
            for (int x = (int)least.X - 2; x <= most.X + 2; x++)
            {
                Vector2 offset = new Vector2(x, y) - start;
                float nearest = Math.Clamp(Vector2.Dot(offset, along) / Math.Max(along.LengthSquared(), 1e-6f), 0, 1);
                float opacity = Math.Min(1, PenRadius + 0.5f - Vector2.Distance(offset, nearest * along));
                coverage[(x, y)] = Math.Max(coverage.GetValueOrDefault((x, y)), opacity);
            }
        }
    }
}
