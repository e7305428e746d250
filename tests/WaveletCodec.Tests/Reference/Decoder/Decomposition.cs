using static WaveletCodec.Tests.Reference.Arithmetic;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 3: the bands of one channel of an area.</summary>
internal sealed class Decomposition
{
    private readonly Plane[][] levels;

    public Decomposition(Header header, int width, int height)
    {
        Lowpass = new Plane(Up(width, header.Levels), Up(height, header.Levels));
        levels = new Plane[header.Levels][];
        for (int level = 1; level <= header.Levels; level++)
        {
            int w = Up(width, level - 1), h = Up(height, level - 1);
            levels[level - 1] = header.IsPyramid ? [new(w, h)] : [new(w / 2, Up(h, 1)), new(Up(w, 1), h / 2), new(w / 2, h / 2)];
        }
    }

    public Plane Lowpass { get; }

    public Plane[] this[int level] => levels[level - 1];
}
