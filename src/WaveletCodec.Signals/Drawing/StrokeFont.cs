using System.Numerics;

namespace WaveletCodec.Signals;

/// <summary>
/// The few letters that label a picture, as pen strokes, so that no font need be installed. Y rises from the baseline:
/// small letters are 7 high and capitals 10.
/// </summary>
internal static class StrokeFont
{
    public const float CapitalHeight = 10;

    private const float Gap = 2.6f;
    private const float SpaceWidth = 1.5f;

    /// <summary>The strokes of a line of text, and its width.</summary>
    public static (List<Vector2[]> Strokes, float Width) Set(string text)
    {
        var strokes = new List<Vector2[]>();
        float x = 0;
        foreach (Vector2[][] glyph in text.Select(Glyph))
        {
            strokes.AddRange(glyph.Select(stroke => Array.ConvertAll(stroke, point => point with { X = point.X + x })));
            x += glyph.SelectMany(stroke => stroke).Select(point => point.X).DefaultIfEmpty(SpaceWidth).Max() + Gap;
        }

        return (strokes, x - Gap);
    }

    private static Vector2[][] Glyph(char letter) => letter switch
    {
        ' ' => [],
        '0' => [Arc(2.7f, 5, 2.7f, 5, 0, 360)],
        '1' => [Line(0.5f, 8, 3, 10, 3, 0), Line(0.5f, 0, 5.2f, 0)],
        '2' => [[.. Arc(2.7f, 7.4f, 2.6f, 2.6f, 160, -35), .. Line(0, 0, 5.4f, 0)]],
        '3' => [Arc(2.6f, 7.6f, 2.4f, 2.4f, 155, -100), Arc(2.6f, 2.6f, 2.8f, 2.6f, 100, -160)],
        '4' => [Line(4.3f, 0, 4.3f, 10, 0, 2.8f, 5.8f, 2.8f)],
        '5' => [[.. Line(5, 10, 0.9f, 10), .. Arc(2.5f, 3.2f, 2.9f, 3.2f, 135, -150)]],
        '6' => [Arc(2.7f, 3.1f, 2.7f, 3.1f, 0, 360), Arc(3.8f, 3.6f, 3.8f, 6.4f, 185, 76)],
        '7' => [Line(0, 10, 5.4f, 10, 1.7f, 0)],
        '8' => [Arc(2.7f, 7.7f, 2.3f, 2.3f, 0, 360), Arc(2.7f, 2.7f, 2.7f, 2.7f, 0, 360)],
        '9' => [Arc(2.7f, 6.9f, 2.7f, 3.1f, 0, 360), Arc(1.6f, 6.4f, 3.8f, 6.4f, 5, -104)],
        '.' => [Line(0, 0, 0, 0.6f)],
        '-' => [Line(0, 4.3f, 4, 4.3f)],
        '/' => [Line(0, -1, 3.5f, 10.5f)],
        '(' => [Arc(5, 4, 5, 8, 125, 235)],
        ')' => [Arc(-2.9f, 4, 5, 8, 55, -55)],
        'B' => [[.. Line(0, 0, 0, 10), .. Arc(3, 7.7f, 2.3f, 2.3f, 90, -90)], [.. Line(0, 5.4f), .. Arc(3.2f, 2.7f, 2.7f, 2.7f, 90, -90), .. Line(0, 0)]],
        'F' => [Line(0, 0, 0, 10, 5.2f, 10), Line(0, 5.2f, 4.6f, 5.2f)],
        'H' => [Line(0, 0, 0, 10), Line(6.2f, 0, 6.2f, 10), Line(0, 5.2f, 6.2f, 5.2f)],
        'P' => [[.. Line(0, 0, 0, 10), .. Arc(2.8f, 7.2f, 2.8f, 2.8f, 90, -90), .. Line(0, 4.4f)]],
        'T' => [Line(0, 10, 6.6f, 10), Line(3.3f, 10, 3.3f, 0)],
        'a' => [Bowl(), Line(5.4f, 0, 5.4f, 7)],
        'c' => [Arc(2.9f, 3.5f, 2.9f, 3.5f, 45, 315)],
        'd' => [Bowl(), Line(5.4f, 0, 5.4f, 10.5f)],
        'e' => [[.. Line(0, 3.7f), .. Arc(2.7f, 3.5f, 2.7f, 3.5f, 3, 320)]],
        'i' => [Line(0, 0, 0, 7), Line(0, 9.6f, 0, 10.2f)],
        'l' => [Line(0, 0, 0, 10.5f)],
        'm' => [Line(0, 0, 0, 7), Arch(0, 4.3f), Arch(4.3f, 4.3f)],
        'n' => [Line(0, 0, 0, 7), Arch(0, 5)],
        'o' => [Bowl()],
        'p' => [Bowl(), Line(0, -3, 0, 7)],
        'q' => [Bowl(), Line(5.4f, -3, 5.4f, 7)],
        'r' => [Line(0, 0, 0, 7), Arc(2.7f, 4.2f, 2.7f, 2.8f, 180, 80)],
        's' => [[.. Arc(2.3f, 5.25f, 2.1f, 1.75f, 30, 270), .. Arc(2.3f, 1.75f, 2.3f, 1.75f, 90, -155)]],
        'u' => [Line(5, 0, 5, 7), [.. Line(0, 7), .. Arc(2.5f, 2.5f, 2.5f, 2.5f, 180, 360)]],
        'w' => [Line(0, 7, 2, 0, 4.1f, 6.6f, 6.2f, 0, 8.2f, 7)],
        'y' => [Line(0, 7, 2.8f, 0), Line(5.4f, 7, 1.7f, -2.8f, 0.4f, -3)],
        'z' => [Line(0.2f, 7, 4.8f, 7, 0, 0, 5, 0)],
        _ => throw new ArgumentOutOfRangeException(nameof(letter), $"The font has no '{letter}'."),
    };

    private static Vector2[] Bowl() => Arc(2.7f, 3.5f, 2.7f, 3.5f, 0, 360);

    private static Vector2[] Arch(float left, float width) => [.. Arc(left + (width / 2), 4.6f, width / 2, 2.4f, 180, 0), new(left + width, 0)];

    private static Vector2[] Line(params float[] coordinates) => [.. coordinates.Chunk(2).Select(pair => new Vector2(pair))];

    private static Vector2[] Arc(float centreX, float centreY, float radiusX, float radiusY, float fromDegrees, float toDegrees)
    {
        const int pieces = 20;
        return [.. Enumerable.Range(0, pieces + 1)
            .Select(piece => float.SinCosPi(float.Lerp(fromDegrees, toDegrees, (float)piece / pieces) / 180))
            .Select(angle => new Vector2(centreX + (radiusX * angle.CosPi), centreY + (radiusY * angle.SinPi)))];
    }
}
