using System.IO.Compression;

namespace WaveletCodec.Files.Metadata;

/// <summary>What follows the keyword in PNG's text chunks and in its profile chunk (PNG, sections 11.3.2.3 and 11.3.3).</summary>
internal static class PngText
{
    /// <summary>Returns null for a damaged chunk, and for one that holds more than <paramref name="mostBytes"/>.</summary>
    public static byte[]? Read(string type, ReadOnlySpan<byte> chunk, int mostBytes)
    {
        var rest = AfterZero(chunk);
        return (type, rest.Length) switch
        {
            ("tEXt", _) => rest.ToArray(),
            ("iTXt", >= 4) => rest[0] == 0 ? AfterZero(AfterZero(rest[2..])).ToArray() : Inflate(AfterZero(AfterZero(rest[2..])), mostBytes),
            ("zTXt" or "iCCP", >= 1) => Inflate(rest[1..], mostBytes),
            _ => null,
        };
    }

    private static ReadOnlySpan<byte> AfterZero(ReadOnlySpan<byte> bytes) => bytes[(bytes.IndexOf((byte)0) + 1)..];

    private static byte[]? Inflate(ReadOnlySpan<byte> compressed, int mostBytes)
    {
        using var inflated = new ZLibStream(new MemoryStream(compressed.ToArray()), CompressionMode.Decompress);
        using var all = new MemoryStream();
        byte[] buffer = new byte[1 << 14];
        try
        {
            for (int count; all.Length <= mostBytes && (count = inflated.Read(buffer)) > 0;)
            {
                all.Write(buffer, 0, count);
            }
        }
        catch (Exception flaw) when (Inflating.IsDamage(flaw))
        {
            return null;
        }

        return all.Length <= mostBytes ? all.ToArray() : null;
    }
}
