namespace WaveletCodec.Tests.Reference;

/// <summary>Section 7: the differences of a tile's own lowpass image.</summary>
internal sealed class Slopes
{
    public Slopes(Plane image, float bandStep)
        : this(image, (difference, _, _) => difference * (1 / bandStep))
    {
    }

    /// <summary>Takes what scales a difference at a place.</summary>
    public Slopes(Plane image, Func<float, int, int, float> scale)
    {
        X = Scaled(A);
        Y = Scaled(B);
        XY = Scaled((x, y) => I(x + 1, y + 1) - I(x, y + 1) - A(x, y));
        XX = Scaled((x, y) => A(x, y) - (I(x, y) - I(x - 1, y)));
        YY = Scaled((x, y) => B(x, y) - (I(x, y) - I(x, y - 1)));

        float I(int x, int y) => image.Nearest(x, y);
        float A(int x, int y) => I(x + 1, y) - I(x, y);
        float B(int x, int y) => I(x, y + 1) - I(x, y);
        Plane Scaled(Func<int, int, float> difference) => Plane.Of(image.Width, image.Height, (x, y) => scale(difference(x, y), x, y));
    }

    public Plane X { get; }

    public Plane Y { get; }

    public Plane XY { get; }

    public Plane XX { get; }

    public Plane YY { get; }
}
