using System.Buffers;
using System.Text;

namespace WaveletCodec.Cli.Disk;

/// <summary>A Linux name is any bytes. One that is no part of valid UTF-8 stands in a string as a lone surrogate, U+DC80 to U+DCFF.</summary>
internal static class RawNames
{
    private const int Escape = 0xDC00;

    public static string FromBytes(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder();
        for (int length; !bytes.IsEmpty; bytes = bytes[length..])
        {
            bool isValid = Rune.DecodeFromUtf8(bytes, out var letter, out length) == OperationStatus.Done;
            text.Append(isValid ? letter.ToString() : ((char)(Escape + bytes[0])).ToString());
            length = isValid ? length : 1;
        }

        return text.ToString();
    }

    /// <summary>With a zero at the end.</summary>
    public static byte[] ToBytes(ReadOnlySpan<char> name)
    {
        byte[] bytes = new byte[(3 * name.Length) + 1];
        for (int at = 0, length; !name.IsEmpty; name = name[length..])
        {
            bool isValid = Rune.DecodeFromUtf16(name, out var letter, out length) == OperationStatus.Done;
            bytes[at] = (byte)name[0];
            at += isValid ? letter.EncodeToUtf8(bytes.AsSpan(at)) : 1;
        }

        return bytes;
    }

    /// <summary>For showing: each such byte becomes U+FFFD.</summary>
    public static string Printable(string text) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text));

    /// <summary>.NET has already replaced such bytes in the arguments, so they are read again as the process was given them.</summary>
    public static string[] Restore(string[] arguments)
    {
        const string CommandLine = "/proc/self/cmdline";
        if (!Array.Exists(arguments, word => word.Contains('\uFFFD', StringComparison.Ordinal)) || !File.Exists(CommandLine))
        {
            return arguments;
        }

        string[] words = FromBytes(File.ReadAllBytes(CommandLine)).Split('\0');
        return words.Length > arguments.Length ? words[^(arguments.Length + 1)..^1] : arguments;
    }
}
