using System.Security.Cryptography;
using System.Text;

namespace WaveletCodec.Lab.Support;

/// <summary>SHA-256 in hexadecimal, as <c>sha256sum</c> prints it.</summary>
internal static class Hash
{
    public static string OfFile(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    /// <summary>A short name for a list of words.</summary>
    public static string OfWords(IEnumerable<string> words) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', words))), 0, 16);
}
