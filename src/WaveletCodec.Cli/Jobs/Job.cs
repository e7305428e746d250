namespace WaveletCodec.Cli.Jobs;

/// <summary>One file to encode or decode.</summary>
/// <param name="Input">Its path, or - for standard input.</param>
/// <param name="Output">Where the result goes.</param>
/// <param name="MayReplace">False where the user did not say where output goes, and so cannot have meant to lose a file.</param>
internal sealed record Job(string Input, string Output, bool MayReplace)
{
    public string InputName => InputFile.NameOf(Input);

    public string OutputName => OutputFile.NameOf(Output);

    /// <summary>This job's share of the threads, or 0 for all cores.</summary>
    public int Threads { get; init; }

    public IProgress<double>? Progress { get; init; }
}
