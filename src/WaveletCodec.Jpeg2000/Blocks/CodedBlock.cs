using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>A code-block's bytes, and what its decoder must know about them.</summary>
/// <param name="Kind">The subband's kind.</param>
/// <param name="Style">The coder's options.</param>
/// <param name="Plane">The bit-plane of pass 0, where 0 is the lowest.</param>
/// <param name="Pieces">Which passes the bytes hold, in order.</param>
/// <param name="Bytes">All pieces, one after another.</param>
internal readonly record struct CodedBlock(BandKind Kind, BlockStyle Style, int Plane, ReadOnlyMemory<Piece> Pieces, ReadOnlyMemory<byte> Bytes);

/// <summary>Passes that lie in one codeword segment, and their bytes.</summary>
internal readonly record struct Piece(int FirstPass, int Passes, int Length)
{
    public int End => FirstPass + Passes;
}

/// <summary>Passes count from 0, a cleanup pass. Each further bit-plane has a significance, a refinement and a cleanup pass.</summary>
internal static class PassKinds
{
    public const int Cleanup = 0, Significance = 1, Refinement = 2;

    private const int FirstRawPass = 10;

    public static bool IsRaw(int pass, BlockStyle style) => (style & BlockStyle.Bypass) != 0 && pass >= FirstRawPass && pass % 3 != Cleanup;

    /// <summary>The first pass after the Part 1 codeword segment that holds a pass (T.800, tables D.8 and D.9).</summary>
    public static int SegmentEnd(int pass, BlockStyle style) =>
        (style & BlockStyle.TerminateEachPass) != 0 ? pass + 1
        : (style & BlockStyle.Bypass) == 0 ? int.MaxValue
        : pass < FirstRawPass ? FirstRawPass
        : pass + (pass % 3 == Significance ? 2 : 1);
}
