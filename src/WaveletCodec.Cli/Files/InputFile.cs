namespace WaveletCodec.Cli.Files;

/// <summary>Opens what a command reads.</summary>
internal static class InputFile
{
    /// <summary>The path that stands for standard input or output.</summary>
    public const string Standard = "-";

    public static string NameOf(string path) => path == Standard ? "standard input" : path;

    public static Stream Open(string path, Invocation invocation) => Failure.About(NameOf(path), () =>
        FileSystem.Current.IsFolder(path) && path != Standard ? throw new Failure(path, "It is a folder, not a file.")
        : (path == Standard ? 0 : DescriptorStream.NamedBy(path)) switch
        {
            null => FileSystem.Current.Open(path, FileAccess.Read),
            0 => invocation.Terminal.OpenInput(),
            int descriptor => DescriptorStream.OpenToRead(descriptor),
        });

    /// <summary>Refuses a command that would write over what it reads, by whatever name.</summary>
    public static void CheckDistinct(string input, string output)
    {
        if (FileSystem.Current.Status(output == Standard ? "/dev/stdout" : output) is { Kind: FileKind.Regular } written
            && written.Identity == FileSystem.Current.Status(input == Standard ? "/dev/stdin" : input)?.Identity)
        {
            throw new Failure(OutputFile.NameOf(output), "Input and output are the same file.");
        }
    }
}
