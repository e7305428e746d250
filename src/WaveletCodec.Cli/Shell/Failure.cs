using System.Runtime.InteropServices;

namespace WaveletCodec.Cli.Shell;

/// <summary>Bad input or a failed read or write, in words that name the file and the cause.</summary>
internal sealed class Failure(string file, string cause, Exception? inner = null) : Exception($"{file}: {cause}", inner)
{
    /// <summary>Does some work, and puts whatever goes wrong in it down to <paramref name="file"/>.</summary>
    public static T About<T>(string file, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception exception) when (NamesNoFile(exception))
        {
            throw new Failure(file, Describe(exception), exception);
        }
    }

    /// <inheritdoc cref="About{T}"/>
    public static void About(string file, Action work) => About(file, () =>
    {
        work();
        return true;
    });

    public static bool NamesNoFile(Exception exception) => exception is not (Failure or UsageException or OperationCanceledException);

    /// <summary>The cause in a user's terms, without the names of parameters and temporary files.</summary>
    public static string Describe(Exception exception) => exception switch
    {
        AggregateException { InnerException: { } first } => Describe(first),
        FileNotFoundException => "There is no such file.",
        DirectoryNotFoundException => "Its folder does not exist.",
        UnauthorizedAccessException => "Permission denied.",
        PathTooLongException => "The name is too long.",
        OutOfMemoryException => "There is not enough memory.",
        IOException { HResult: > 0 } when !OperatingSystem.IsWindows() => Marshal.GetPInvokeErrorMessage(exception.HResult) + ".",
        LimitExceededException { Limit: nameof(Limits.MaxPixels) } => $"{exception.Message} --max-pixels changes the limit.",
        LimitExceededException { Limit: nameof(Limits.MaxMemory) } => $"{exception.Message} --max-memory changes the limit.",
        LimitExceededException { Limit: nameof(Limits.MaxSide) } => $"{exception.Message} A --max-pixels above its default lifts the limit.",
        ArgumentException { ParamName: { } name } => exception.Message.Split($" (Parameter '{name}')")[0],
        _ => exception.Message,
    };
}
