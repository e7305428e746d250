using System.Text.RegularExpressions;

namespace WaveletCodec.Source.Tests;

/// <summary>A project under <c>src</c>: its source, and the assembly that was built with these tests.</summary>
internal sealed partial class Project(string name)
{
    // These tests run in tests/NAME/bin/CONFIGURATION/FRAMEWORK.
    private static readonly string Root = Path.GetFullPath("../../../../../src", AppContext.BaseDirectory);
    private static readonly string Output = Path.GetRelativePath(Path.GetFullPath("../../..", AppContext.BaseDirectory), AppContext.BaseDirectory);

    public static IEnumerable<string> Names =>
        Directory.GetDirectories(Root).SelectMany(folder => Directory.GetFiles(folder, "*.csproj")).Select(Path.GetFileNameWithoutExtension).Order();

    /// <summary>The code of each file without its comments, by its path in the project.</summary>
    public Dictionary<string, string> Sources { get; } = Directory.GetFiles(Path.Combine(Root, name), "*.cs", SearchOption.AllDirectories)
        .Select(file => (File: file, Path: Path.GetRelativePath(Path.Combine(Root, name), file).Replace('\\', '/')))
        .Where(source => source.Path.Split('/')[0] is not ("bin" or "obj"))
        .ToDictionary(source => source.Path, source => Comment.Replace(File.ReadAllText(source.File), ""));

    public string Assembly
    {
        get
        {
            Match renamed = AssemblyName.Match(File.ReadAllText(Path.Combine(Root, name, name + ".csproj")));
            return Path.Combine(Root, name, Output, (renamed.Success ? renamed.Groups[1].Value : name) + ".dll");
        }
    }

    [GeneratedRegex(@"(?<!\S)//.*")]
    private static partial Regex Comment { get; }

    [GeneratedRegex("<AssemblyName>(.*)</AssemblyName>")]
    private static partial Regex AssemblyName { get; }
}
