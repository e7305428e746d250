using System.Text.Json.Nodes;

namespace WaveletCodec.Lab.Tests.Support;

/// <summary>A test with a temporary folder to run sweeps in.</summary>
public abstract class SweepTest : IDisposable
{
    private readonly string root = Directory.CreateTempSubdirectory("lab-test-").FullName;
    private int images;

    public void Dispose()
    {
        Directory.Delete(root, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string PathOf(string name) => Path.Combine(root, name);

    /// <summary>Saves an image; by default one of 80x80 pixels unlike any other, whose files have whole sizes at the usual rates.</summary>
    protected string Image(string name, PixelView image = null)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name)));
        new RawFiles().Write(image ?? Pictures.Stripes(80, 80, noise: images++), PathOf(name));
        return PathOf(name);
    }

    protected string Text(string name, string content)
    {
        File.WriteAllText(PathOf(name), content);
        return PathOf(name);
    }

    protected SweepOptions Options(params Codec[] codecs) => new() { Codecs = codecs, Folder = PathOf("out"), Files = new RawFiles() };

    protected string Output(string name) => File.ReadAllText(PathOf($"out/{name}"));

    protected JsonNode SummaryJson() => JsonNode.Parse(Output("summary.json"));

    protected string[][] CsvRows() => [.. Output("results.csv").TrimEnd().Split('\n').Skip(1).Select(row => row.Split(','))];
}
