namespace WaveletCodec.Cli.Shell;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>Bad input, or a failed read or write.</summary>
    public const int Failed = 1;

    public const int Usage = 2;

    /// <summary>What shells report for Ctrl-C.</summary>
    public const int Interrupted = 130;
}
