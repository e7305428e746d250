using static WaveletCodec.Tests.Reference.FieldReader;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 2: the header's fields, and the parts of section 3 that follow from them.</summary>
internal sealed class Header
{
    public Header(FieldReader fields)
    {
        int flags = fields.Number("flags", most: 3);
        HasAlpha = (flags & 1) != 0;
        HasStepMap = (flags & 2) != 0;
        Width = fields.Number("width", least: 1);
        Height = fields.Number("height", least: 1);
        Channels = fields.Number("channels", HasAlpha ? 2 : 1, 64);

        int type = fields.Number("sample type", most: 3);
        bool isSigned = type >= 2;
        BytesPerSample = 1 + type % 2;
        Max = fields.Number("max", isSigned ? 0 : 1, (1 << (8 * BytesPerSample - (isSigned ? 1 : 0))) - 1);
        Min = isSigned ? -Max - 1 : 0;

        Model = fields.Number("model", most: 2);
        int transform = fields.Number("transform");
        IsPyramid = transform == 0;
        Bank = transform switch { 0 => Bank.Pyramid(), 1 => Bank.Read(fields), _ => Bank.BuiltIn(transform) };
        Levels = fields.Number("L", most: 30);
        TileSide = 1 << fields.Number("T", Math.Max(Levels, 6), IsPyramid ? 30 : Math.Max(Levels, 10));
        Step = fields.Float();
        Strength = fields.Number("strength", most: 127);
        StepOffsets = fields.Bytes(fields.Number("step offsets", most: 3 * (Levels + 1)));

        LeadingChunks = ReadChunkList(fields);
        PixelChunkLengths = [.. Enumerable.Range(0, Layers * Tiles.Count()).Select(_ => fields.Number("pixel chunks", most: 1 << 30))];
        TrailingChunks = ReadChunkList(fields);

        Require(IsLossless || (Step >= 1f / (1 << 16) && Step <= 1L << 56), "step");
        Require(!IsLossless || (transform == 2 && Strength == 0 && StepOffsets.Length == 0 && !HasStepMap), "lossless files");
        Require(!IsPyramid || Model == 0, "the pyramid");
    }

    public bool HasAlpha { get; }

    public bool HasStepMap { get; }

    public int Width { get; }

    public int Height { get; }

    public int Channels { get; }

    public int BytesPerSample { get; }

    public int Max { get; }

    public int Min { get; }

    public int Model { get; }

    public bool IsPyramid { get; }

    public Bank Bank { get; }

    public int Levels { get; }

    public int TileSide { get; }

    public float Step { get; }

    public int Strength { get; }

    public byte[] StepOffsets { get; }

    public (int Type, int Length)[] LeadingChunks { get; }

    public int[] PixelChunkLengths { get; }

    public (int Type, int Length)[] TrailingChunks { get; }

    public int Range => Max - Min;

    public bool IsLossless => Step == 0;

    public int Layers => Math.Min(Levels, 3) + 1;

    public int ColourChannels => HasAlpha ? Channels - 1 : Channels;

    public IEnumerable<Area> Tiles =>
        from row in Enumerable.Range(0, (Height - 1) / TileSide + 1)
        from column in Enumerable.Range(0, (Width - 1) / TileSide + 1)
        let x = column * TileSide
        let y = row * TileSide
        select new Area(x, y, Math.Min(TileSide, Width - x), Math.Min(TileSide, Height - y));

    /// <summary>The channels of each group.</summary>
    public IEnumerable<int[]> Groups =>
        Enumerable.Range(0, Channels).GroupBy(channel => channel < ColourChannels / 3 * 3 ? channel / 3 * 3 : channel)
            .Select(group => group.ToArray());

    private static (int Type, int Length)[] ReadChunkList(FieldReader fields)
    {
        (int Type, int Length)[] chunks =
            [.. Enumerable.Range(0, fields.Number("chunks", most: fields.Remaining)).Select(_ => (fields.Number("type"), fields.Number("length")))];
        Require(chunks.All(chunk => chunk.Type % 2 == 0), "chunks of an odd type");
        return chunks;
    }
}

/// <summary>A rectangle of pixels.</summary>
internal readonly record struct Area(int X, int Y, int Width, int Height);
