using System.IO.Hashing;

namespace WaveletCodec.Files.Formats.Png;

/// <summary>Where a chunk's content lies in its file (PNG, section 5.3).</summary>
internal readonly record struct PngChunk(string Type, long Start, int Length)
{
    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10];

    public long End => Start + Length + 4;

    /// <summary>The chunk at an offset, or null where no whole one stands.</summary>
    public static PngChunk? At(FileBytes file, long offset)
    {
        if (!file.Holds(offset, 12))
        {
            return null;
        }

        byte[] header = file.Read(offset, 8);
        long length = ByteOrder.Big(header.AsSpan(..4));
        string type = Encoding.Latin1.GetString(header, 4, 4);
        return length <= int.MaxValue && file.Holds(offset, length + 12) && IsType(type) ? new(type, offset + 8, (int)length) : null;
    }

    public static bool IsType(string type) => type.Length == 4 && type.All(char.IsAsciiLetter);

    public static bool IsCritical(string type) => char.IsAsciiLetterUpper(type[0]);

    /// <summary>Whether a chunk stays true in another PNG of the same picture. An unknown one says so by its last letter.</summary>
    public static bool CanBeCopied(string type) => !IsCritical(type) && type is not ("fcTL" or "fdAT" or "eXIf" or "pHYs")
        && (char.IsAsciiLetterLower(type[3]) || type is "cHRM" or "sRGB" or "cICP" or "mDCV" or "cLLI" or "tIME" or "sPLT" or "sCAL" or "pCAL" or "sTER");

    public static void Write(Stream output, string type, ReadOnlySpan<byte> content)
    {
        byte[] chunk = [0, 0, 0, 0, .. Encoding.Latin1.GetBytes(type), .. content, 0, 0, 0, 0];
        Seal(chunk);
        output.Write(chunk);
    }

    /// <summary>Fills in the length and checksum of a chunk whose type and content are in place.</summary>
    public static void Seal(Span<byte> chunk)
    {
        BinaryPrimitives.WriteInt32BigEndian(chunk, chunk.Length - 12);
        BinaryPrimitives.WriteUInt32BigEndian(chunk[^4..], Crc32.HashToUInt32(chunk[4..^4]));
    }

    /// <summary>Null if the checksum fails.</summary>
    public byte[]? Read(FileBytes file)
    {
        byte[] whole = file.Read(Start - 4, Length + 8L);
        return Crc32.HashToUInt32(whole.AsSpan(..^4)) == ByteOrder.Big(whole.AsSpan(^4)) ? whole[4..^4] : null;
    }
}
