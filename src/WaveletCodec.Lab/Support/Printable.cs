using System.Text;

namespace WaveletCodec.Lab.Support;

/// <summary>Makes a user's text fit for a terminal or for XML.</summary>
internal static class Printable
{
    /// <summary>Replaces control characters, and the code points that XML forbids.</summary>
    public static string Line(string text) =>
        string.Concat(text.EnumerateRunes().Select(letter => Rune.IsControl(letter) || letter.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : letter));
}
