using System.Globalization;

namespace WaveletCodec.Tests.Reference;

/// <summary>A rectangle of values, which reads as zero outside itself.</summary>
internal sealed class Plane(int width, int height)
{
    private readonly float[] values = new float[width * height];

    public int Width => width;

    public int Height => height;

    public float this[int x, int y]
    {
        get => x >= 0 && x < width && y >= 0 && y < height ? values[y * width + x] : 0;
        set => values[y * width + x] = value;
    }

    public static Plane Of(int width, int height, Func<int, int, float> value)
    {
        var plane = new Plane(width, height);
        plane.Set(0, 0, width, height, value);
        return plane;
    }

    public void Set(int left, int top, int columns, int rows, Func<int, int, float> value)
    {
        for (int y = 0; y < rows; y++)
        {
            for (int x = 0; x < columns; x++)
            {
                this[left + x, top + y] = value(x, y);
            }
        }
    }

    /// <summary>Reads the plane as if it repeated its edges.</summary>
    public float Nearest(int x, int y) => this[Math.Clamp(x, 0, width - 1), Math.Clamp(y, 0, height - 1)];

    /// <summary>Takes places as the format writes them: "dx,dy dx,dy".</summary>
    public Place[] At(string places) =>
    [
        .. from place in places.Split(' ')
           let distance = Array.ConvertAll(place.Split(','), text => int.Parse(text, CultureInfo.InvariantCulture))
           select new Place(this, distance[0], distance[1]),
    ];
}

/// <summary>The value of a plane at a fixed distance from a coefficient.</summary>
internal readonly record struct Place(Plane Plane, int Dx, int Dy)
{
    public float From(int x, int y) => Plane[x + Dx, y + Dy];
}
