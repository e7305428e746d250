namespace WaveletCodec.Files.Formats.Tiff;

/// <summary>Most camera raw files are TIFF files whose first picture is only a preview, and would be read without complaint.</summary>
internal static class CameraRaw
{
    public static NotSupportedException Refusal =>
        new("It is a camera raw file, which holds sensor data and at most a preview. Develop it to TIFF first, such as with darktable or dcraw.");

    /// <summary>Canon, Olympus, Panasonic, Phase One, Fujifilm, Minolta and Sigma mark theirs in the first bytes.</summary>
    public static bool HasSignature(ReadOnlySpan<byte> start) => start.Length >= 16
        && ((TagReader.HasSignature(start) && (start[8..].StartsWith("CR\u0002\0"u8) || start[8..].StartsWith("IIII"u8) && start[13..].StartsWith("waR"u8)))
            || start[6..].StartsWith("HEAPCCDR"u8) || start[4..].StartsWith("ftypcrx "u8) || start.StartsWith("FUJIFILM"u8)
            || Encoding.Latin1.GetString(start[..4]) is "IIRO" or "IIRS" or "MMOR" or "IIU\0" or "\0MRM" or "FOVb");

    public static void Refuse(TagDirectory directory)
    {
        const int ColorFilterArray = 32803, LinearRaw = 34892, PatternSize = 33421, Pattern = 33422, CanonSlices = 50752, SonyRawType = 28672;

        // Sony's, Epson's, Samsung's, Nikon's, Kodak's and Pentax's own codings.
        bool isRaw = directory.Number(Tag.Compression) is 262 or 32767 or (>= 32769 and <= 32770) or 32772 or 32867 or 34713 or 65000 or 65535
            || directory.Number(Tag.Photometric) is ColorFilterArray or LinearRaw
            || ((int[])[Tag.DngVersion, PatternSize, Pattern, CanonSlices, SonyRawType]).Any(directory.Fields.ContainsKey) && !IsDeveloped(directory);
        if (isRaw)
        {
            throw Refusal;
        }
    }

    // A raw converter may copy the camera's tags onto its full-size result.
    private static bool IsDeveloped(TagDirectory directory) =>
        directory[Tag.DngVersion] is null && directory.Number(Tag.Photometric) == ColorModels.Rgb && directory.Number(Tag.SubfileType) is null or 0
        && directory[Tag.SubDirectories] is null && directory.Next == 0;
}
