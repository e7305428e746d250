using static WaveletCodec.Tests.Reference.FieldReader;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 2: the header's fields. Those of the wavelet's picture are in <see cref="Header"/>.</summary>
internal sealed class FileHeader
{
    public FileHeader(FieldReader fields, int version)
    {
        Flags = fields.Number("flags", most: version == 1 ? 3 : 127);
        Width = fields.Number("width", least: 1);
        Height = fields.Number("height", least: 1);
        Channels = fields.Number("channels", (Flags & 1) != 0 ? 2 : 1, 64);
        int type = fields.Number("sample type", most: version == 1 ? 3 : 7);
        int max = type < 4 ? fields.Number("max", type >= 2 ? 0 : 1, (1 << (8 * (1 + type % 2) - type / 2)) - 1) : 0;
        Format = new SampleFormat(type, max, (Flags & 16) != 0 ? fields.Double() : null);

        int parts = (Flags & 8) != 0 ? fields.Number("parts", most: 63) : 8;
        if ((Flags & 8) != 0)
        {
            fields.Number("effort", most: 2);
            (PredictedSide, GraphicsSide, MarksSide) = (Side(1), Side(2), Side(4));
            Bound = (parts & 32) != 0 ? fields.Double() : 0;
            Halvings = (parts & 8) != 0 ? fields.Number("halvings", most: 8) : 0;
        }

        if ((parts & 8) != 0)
        {
            Ranges = (Flags & 32) == 0 ? null : [.. Enumerable.Range(0, Channels).Select(_ => (fields.Double(), fields.Double()))];
            Require(Ranges is not null || type < 4, "the wavelet's samples");
            var format = Ranges is null ? Format : new SampleFormat(1, 65535, null);
            Wavelet = new Header(fields, version, Flags, Arithmetic.Up(Width, Halvings), Arithmetic.Up(Height, Halvings), Channels, format);
        }

        LeadingChunks = ReadChunkList(fields);
        ChunkCounts = [Tiles(MarksSide).Length, Wavelet is null ? 0 : Wavelet.Layers * Wavelet.Tiles.Count(), Tiles(PredictedSide).Length, Tiles(GraphicsSide).Length];
        PixelChunkLengths = [.. Enumerable.Range(0, ChunkCounts.Sum()).Select(_ => fields.Number("pixel chunks", most: 1 << 30))];
        TrailingChunks = ReadChunkList(fields);

        int Side(int part) => (parts & part) != 0 ? 1 << fields.Number("tile size", 4, 12) : 0;
    }

    public int Flags { get; }

    public int Width { get; }

    public int Height { get; }

    public int Channels { get; }

    public bool HasAlpha => (Flags & 1) != 0;

    public SampleFormat Format { get; }

    /// <summary>The side of each kind of tile, or 0 where the file has none.</summary>
    public int PredictedSide { get; }

    public int GraphicsSide { get; }

    public int MarksSide { get; }

    public double Bound { get; }

    public int Halvings { get; }

    public (double Low, double Span)[]? Ranges { get; }

    public Header? Wavelet { get; }

    public (int Type, int Length)[] LeadingChunks { get; }

    /// <summary>How many pixel chunks are marks, of the wavelet, predicted, and graphics.</summary>
    public int[] ChunkCounts { get; }

    public int[] PixelChunkLengths { get; }

    public (int Type, int Length)[] TrailingChunks { get; }

    public Area[] Tiles(int side) => side == 0 ? [] : [.. Area.Tiles(Width, Height, side, side)];

    private static (int Type, int Length)[] ReadChunkList(FieldReader fields)
    {
        (int Type, int Length)[] chunks =
            [.. Enumerable.Range(0, fields.Number("chunks", most: fields.Remaining)).Select(_ => (fields.Number("type"), fields.Number("length")))];
        Require(chunks.All(chunk => chunk.Type % 2 == 0), "chunks of an odd type");
        return chunks;
    }
}
