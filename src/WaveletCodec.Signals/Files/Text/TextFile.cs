using System.Text;
using System.Text.Unicode;

namespace WaveletCodec.Signals;

/// <summary>Decodes text as editors and spreadsheets save it.</summary>
internal static class TextFile
{
    /// <summary>By its byte-order mark; or else as UTF-16 if it starts so, as UTF-8 if it is valid, and as Latin-1 if not.</summary>
    public static string Decode(byte[] bytes)
    {
        Encoding unmarked = bytes switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        string text = reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        return string.IsNullOrWhiteSpace(text) ? throw new InvalidDataException("The file is empty.") : text;
    }

    public static bool IsText(string decoded) => !decoded.AsSpan().ContainsAnyInRange('\0', '\b');

    /// <summary>A user's text, fit for a message of one line.</summary>
    public static string Quote(string text)
    {
        const int most = 40;
        return $"'{string.Concat(text.Take(most).Select(letter => char.IsControl(letter) ? ' ' : letter))}{(text.Length > most ? "..." : "")}'";
    }
}
