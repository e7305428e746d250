namespace WaveletCodec.Cli.Files;

/// <summary>Opens what a command reads.</summary>
internal static class InputFile
{
    /// <summary>The path that stands for standard input or output.</summary>
    public const string Standard = "-";

    public static string NameOf(string path) => path == Standard ? "standard input" : path;

    public static Stream Open(string path, Invocation invocation)
    {
        if (path == Standard)
        {
            return invocation.Terminal.OpenInput();
        }

        return Directory.Exists(path)
            ? throw new Failure(path, "It is a folder, not a file.")
            : Failure.About(path, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0));
    }

    /// <summary>Refuses a command that would write over what it reads, by whatever name.</summary>
    public static void CheckDistinct(string input, string output)
    {
        if (FileIdentity.Of(output == Standard ? "/dev/stdout" : output) is { } written && written == FileIdentity.Of(input == Standard ? "/dev/stdin" : input))
        {
            throw new Failure(OutputFile.NameOf(output), "Input and output are the same file.");
        }
    }
}
