namespace WaveletCodec.Jpeg2000.Codestream;

/// <summary>The SIZ marker segment (T.800, A.5.1): where the image and its tiles lie on the reference grid, and what its components are.</summary>
/// <param name="Image">The image's area.</param>
/// <param name="FirstTile">The first tile, before it is cut to the image.</param>
/// <param name="Components">Each component's depth and subsampling.</param>
internal sealed record Canvas(Area Image, Area FirstTile, Jpeg2000Component[] Components)
{
    /// <summary>Samples and coefficients are 32-bit integers, with a sign and half a step.</summary>
    public const int MostBits = 30;

    private const int Part2Flag = 0x8000, MostTiles = 65535, MostComponents = 16384;

    // By the bit that announces each in Rsiz (T.801, table A.2).
    private static readonly string[] Part2Features =
    [
        "variable DC offset", "variable scalar quantization", "trellis-coded quantization", "visual masking", "single sample overlap",
        "arbitrary decomposition", "arbitrary wavelet kernel", "symmetric wavelet kernel", "multiple component transform",
        "nonlinear point transform", "arbitrarily shaped region of interest", "precinct-dependent quantization",
    ];

    public long TilesAcross => Area.DivideUp(Image.Right - FirstTile.Left, TileWidth);

    public long TilesDown => Area.DivideUp(Image.Bottom - FirstTile.Top, TileHeight);

    private long TileWidth => FirstTile.Right - FirstTile.Left;

    private long TileHeight => FirstTile.Bottom - FirstTile.Top;

    public static Canvas Read(Fields fields, Limits limits)
    {
        int capabilities = fields.Short();
        if ((capabilities & Part2Flag) != 0 && (capabilities & 0xFFF) != 0)
        {
            throw Faults.Part2(string.Join(", ", Part2Features.Where((_, bit) => ((capabilities >> bit) & 1) != 0)));
        }

        long right = fields.Word(), bottom = fields.Word(), left = fields.Word(), top = fields.Word();
        long tileWidth = fields.Word(), tileHeight = fields.Word(), tileLeft = fields.Word(), tileTop = fields.Word();
        Area image = new(left, top, right, bottom), firstTile = new(tileLeft, tileTop, tileLeft + tileWidth, tileTop + tileHeight);
        int count = fields.Short();
        Faults.Require(!image.IsEmpty && count is > 0 and <= MostComponents, "its image has no samples");
        Faults.Require(firstTile.Contains(left, top), "its first tile misses the image");
        limits.Check(right - left, bottom - top, count);

        var components = new Jpeg2000Component[count];
        foreach (ref Jpeg2000Component component in components.AsSpan())
        {
            int depth = fields.Byte(), across = fields.Byte(), down = fields.Byte(), bits = (depth & 0x7F) + 1;
            Faults.Require(across > 0 && down > 0 && bits <= 38, "a component's depth or subsampling is out of range");
            Area area = bits <= MostBits ? image.Subsample(across, down) : throw Faults.Unsupported($"samples of {bits} bits");
            component = new(area.Width, area.Height, bits, depth >= 0x80, across, down);
        }

        var canvas = new Canvas(image, firstTile, components);
        long tiles = canvas.TilesAcross * canvas.TilesDown;
        Faults.Require(tiles <= MostTiles, "it has more than 65,535 tiles");

        // A tile of a component takes about as long to set up as a few thousand samples take to decode.
        Limits.Check("The count of tiles times components", tiles * count, Math.Max(1 << 12, limits.MaxPixels >> 11), nameof(Limits.MaxPixels));
        return canvas;
    }

    public Area Tile(long x, long y)
    {
        long left = FirstTile.Left + (x * TileWidth), top = FirstTile.Top + (y * TileHeight);
        return new Area(left, top, left + TileWidth, top + TileHeight).Intersect(Image);
    }

    /// <summary>The part of a component that lies in an area of the reference grid.</summary>
    public Area Samples(int component, Area area) => area.Subsample(Components[component].SubsamplingX, Components[component].SubsamplingY);

    public List<byte> Write(bool isHighThroughput)
    {
        List<byte> bytes = new List<byte>().Short(isHighThroughput ? 0x4000 : 0).Word(Image.Right).Word(Image.Bottom).Word(Image.Left).Word(Image.Top);
        bytes.Word(TileWidth).Word(TileHeight).Word(FirstTile.Left).Word(FirstTile.Top).Short(Components.Length);
        foreach (Jpeg2000Component component in Components)
        {
            bytes.Byte(component.DepthField).Byte(component.SubsamplingX).Byte(component.SubsamplingY);
        }

        return bytes;
    }
}
