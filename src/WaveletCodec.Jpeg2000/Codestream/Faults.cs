namespace WaveletCodec.Jpeg2000.Codestream;

/// <summary>The exceptions for files that cannot be decoded.</summary>
internal static class Faults
{
    public static DamagedFileException Damaged(string what, bool isRecoverable = false) => new($"The JPEG 2000 file is damaged: {what}.", isRecoverable);

    public static TruncatedFileException Cut(string where, bool isRecoverable = false) => new($"The JPEG 2000 file ends within {where}.", isRecoverable);

    public static UnsupportedFileException Unsupported(string what) => new($"The JPEG 2000 file has {what}, which this decoder does not read.");

    public static UnsupportedFileException Part2(string feature) => Unsupported($"a Part 2 extension ({feature})");

    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw Damaged(otherwise);
        }
    }
}
