namespace WaveletCodec.Transforms;

/// <summary>The integers that stand for 1 in the narrow levels (format, section 8). Those of 9/7 are uneven, since its lifting leaves out the bank's last scaling.</summary>
internal static class NarrowScales
{
    /// <summary>The finest levels are nearly all the work, and their values are the ones that fit.</summary>
    public const int Levels = 2;

    /// <summary>Each level halves its input, so this leaves the finest one four bits of fraction and room for a chessboard.</summary>
    public const int SampleShift = 5, Sample = 1 << SampleShift;

    /// <summary>Of a level's lowpass image. Level 0 is the picture.</summary>
    public static float Lowpass(FilterBankKind kind, int level) =>
        kind == FilterBankKind.EvenLength || level == 0 ? Sample >> level : level == 1 ? 12.106627f : 4.580325f;

    public static float Band(FilterBankKind kind, int level, int band) =>
        kind == FilterBankKind.EvenLength ? Sample >> level : level == 1 ? band < 2 ? 16 : 21.145445f : band < 2 ? 6.053313f : 8;
}
