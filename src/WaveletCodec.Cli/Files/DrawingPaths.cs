namespace WaveletCodec.Cli.Files;

/// <summary>The output of a command that draws in one format only.</summary>
internal static class DrawingPaths
{
    /// <summary>Refuses a name that promises another format, and an output that is the input.</summary>
    public static void Check(string input, string output, string extension, Invocation invocation)
    {
        if (Path.HasExtension(output) && !output.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException($"The picture is {extension[1..].ToUpperInvariant()}, so '{output}' should end in {extension}.");
        }

        if (output == InputFile.Standard && invocation.Terminal.OutputIsScreen)
        {
            throw new UsageException("Standard output is a terminal. Redirect it, or name a file.");
        }

        InputFile.CheckDistinct(input, output);
    }
}
