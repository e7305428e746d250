namespace WaveletCodec.Jpeg2000.Codestream;

/// <summary>How a component of a tile is split and coded: the part that COD and COC share (T.800, table A.15).</summary>
/// <param name="Levels">The number of halvings.</param>
/// <param name="Block">The size of a code-block.</param>
/// <param name="BlockStyle">The block coder and its options.</param>
/// <param name="IsReversible">Whether the wavelet is 5/3, and not 9/7.</param>
/// <param name="Precincts">Each resolution's precinct size, or none where they are as large as can be.</param>
internal sealed record ComponentStyle(int Levels, Shifts Block, BlockStyle BlockStyle, bool IsReversible, Shifts[] Precincts)
{
    public static ComponentStyle Read(ref Fields fields, bool hasPrecincts, Limits limits)
    {
        int levels = fields.Byte(), width = fields.Byte() + 2, height = fields.Byte() + 2, style = fields.Byte(), wavelet = fields.Byte();
        if (levels >= 0x80 || wavelet > 1)
        {
            throw Faults.Part2(wavelet > 1 ? "arbitrary wavelet kernel" : "arbitrary decomposition");
        }

        Faults.Require(levels <= 32, "it has more than 32 levels");
        Faults.Require(width + height <= 12, "its code-blocks are too large");
        Limits.Check("The level count", levels, limits.MaxLevels, nameof(Limits.MaxLevels));
        var precincts = new Shifts[hasPrecincts ? levels + 1 : 0];
        for (int resolution = 0; resolution < precincts.Length; resolution++)
        {
            int sizes = fields.Byte();
            precincts[resolution] = new(sizes & 15, sizes >> 4);
            Faults.Require(resolution == 0 || precincts[resolution] is { X: > 0, Y: > 0 }, "a precinct is too small");
        }

        return new(levels, new(width, height), (BlockStyle)style, wavelet == 1, precincts);
    }

    public Shifts Precinct(int resolution) => Precincts.Length == 0 ? new(15, 15) : Precincts[resolution];

    public List<byte> Write(List<byte> bytes) =>
        bytes.Byte(Levels).Byte(Block.X - 2).Byte(Block.Y - 2).Byte((int)BlockStyle).Byte(IsReversible ? 1 : 0)
            .Bytes([.. Precincts.Select(size => (byte)(size.X | (size.Y << 4)))]);
}

/// <summary>T.800 table A.19, and T.814 table 3.</summary>
[Flags]
internal enum BlockStyle
{
    None = 0,
    Bypass = 1,
    ResetContexts = 2,
    TerminateEachPass = 4,
    VerticallyCausal = 8,
    PredictableTermination = 16,
    SegmentationSymbols = 32,
    HighThroughput = 64,
    Mixed = 128,
}
