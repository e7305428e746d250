namespace WaveletCodec.Tests.Reference;

/// <summary>Section 16, "Diagonals": one of a channel's planes, and its values outside the tile.</summary>
internal sealed class SlantedPlane(ChannelHead head)
{
    private readonly float[,] values = new float[head.Width, head.Height];

    public float this[(int X, int Y) place]
    {
        get => values[place.X, place.Y];
        set => values[place.X, place.Y] = value;
    }

    public float At((int X, int Y) place, int i, int j)
    {
        int x = place.X + i, y = place.Y + j, d = x + 2 * y;
        return x >= 0 && x < head.Width && y >= 0 && y < head.Height ? values[x, y]
            : d < 0 ? 0
            : head.Diagonal(d) is [_, ..] places ? this[places.MinBy(inside => Math.Abs(inside.Y - y))]
            : this[Enumerable.Range(1, d).Select(back => head.Diagonal(d - back)).First(earlier => earlier.Length > 0)[^1]];
    }
}
