using System.Security.Cryptography;
using System.Text;

namespace WaveletCodec.Tests.Golden;

/// <summary>The files of testimages/golden, and the hashes recorded for them.</summary>
internal static class Manifest
{
    private const string Folder = "golden/";

    public static IEnumerable<string> Names =>
        from name in typeof(Manifest).Assembly.GetManifestResourceNames()
        where name.StartsWith(Folder, StringComparison.Ordinal) && name.EndsWith(".wvl", StringComparison.Ordinal)
        orderby name
        select name[Folder.Length..];

    /// <summary>Each file at full size, and reduced by two levels.</summary>
    public static MatrixTheoryData<string, int> Pictures => new(Names, [0, 2]);

    public static byte[] Read(string name)
    {
        using var reader = new BinaryReader(typeof(Manifest).Assembly.GetManifestResourceStream(Folder + name)!);
        return reader.ReadBytes((int)reader.BaseStream.Length);
    }

    public static string[] Lines(string name) => Encoding.UTF8.GetString(Read(name)).Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public static void AssertRecorded(string name, int reduce, int width, int height, ReadOnlySpan<byte> samples)
    {
        string line = $"{Convert.ToHexStringLower(SHA256.HashData(samples))}  {name} {reduce} {width}x{height}";
        Assert.True(Lines("samples.txt").Contains(line), $"testimages/golden/samples.txt does not have the line: {line}");
    }
}
