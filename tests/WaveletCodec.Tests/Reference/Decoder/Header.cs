using static WaveletCodec.Tests.Reference.FieldReader;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 2: the fields of the wavelet's picture, and the parts of section 3 that follow from them.</summary>
internal sealed class Header
{
    public Header(FieldReader fields, int version, int flags, int width, int height, int channels, SampleFormat format)
    {
        (HasAlpha, HasStepMap, Width, Height, Channels, Format) = ((flags & 1) != 0, (flags & 2) != 0, width, height, channels, format);
        Model = fields.Number("model", most: 5);
        Require(version > 1 || Model <= 2, "the models of version 1");
        int transform = fields.Number("transform");
        IsPyramid = transform == 0;
        Bank = transform switch { 0 => Bank.Pyramid(), 1 => Bank.Read(fields), _ => Bank.BuiltIn(transform) };
        Levels = fields.Number("L", most: 30);
        int least = Math.Max(Levels, 6), most = IsPyramid ? 30 : Math.Max(Levels, 10), t = fields.Number("T", least, most);
        var (v, s) = (flags & 4) != 0 ? (fields.Number("V", least, most), fields.Number("S", most: 30)) : (t, 3);
        (TileWidth, TileHeight, Layers) = (1 << t, 1 << v, Math.Min(Model >= 3 && s > 3 ? t : Levels, s) + 1);
        NarrowLevels = Model == 3 && transform is 4 or 5 && Levels >= 3 && Math.Min(width, height) >= 4 && format is { Type: 0, Max: 255 } ? 2 : 0;
        Step = fields.Float();
        Strength = fields.Number("strength", most: 127);
        StepOffsets = fields.Bytes(fields.Number("step offsets", most: 3 * (Levels + 1)));

        Require(IsLossless || (Step >= 1f / (1 << 16) && Step <= 1L << 56), "step");
        Require(!IsLossless || (transform == 2 && Strength == 0 && StepOffsets.Length == 0 && !HasStepMap), "lossless files");
        Require(!IsPyramid || Model is 0 or 3, "the pyramid");
    }

    public bool HasAlpha { get; }

    public bool HasStepMap { get; }

    public int Width { get; }

    public int Height { get; }

    public int Channels { get; }

    public SampleFormat Format { get; }

    public int Max => Format.Max;

    public int Min => Format.Min;

    public int Model { get; }

    public bool IsPyramid { get; }

    public Bank Bank { get; }

    public int Levels { get; }

    public int NarrowLevels { get; }

    public int TileWidth { get; }

    public int TileHeight { get; }

    public float Step { get; }

    public int Strength { get; }

    public byte[] StepOffsets { get; }

    public int Range => Max - Min;

    public bool IsLossless => Step == 0;

    public int Layers { get; }

    public int ColourChannels => HasAlpha ? Channels - 1 : Channels;

    public IEnumerable<Area> Tiles => Area.Tiles(Width, Height, TileWidth, TileHeight);

    /// <summary>The channels of each group.</summary>
    public IEnumerable<int[]> Groups =>
        Enumerable.Range(0, Channels).GroupBy(channel => channel < ColourChannels / 3 * 3 ? channel / 3 * 3 : channel)
            .Select(group => group.ToArray());

    public int LayerOf(int level) => Math.Max(0, Layers - level);
}

/// <summary>A rectangle of pixels.</summary>
internal readonly record struct Area(int X, int Y, int Width, int Height)
{
    public static IEnumerable<Area> Tiles(int width, int height, int tileWidth, int tileHeight) =>
        from row in Enumerable.Range(0, (height - 1) / tileHeight + 1)
        from column in Enumerable.Range(0, (width - 1) / tileWidth + 1)
        let x = column * tileWidth
        let y = row * tileHeight
        select new Area(x, y, Math.Min(tileWidth, width - x), Math.Min(tileHeight, height - y));
}
