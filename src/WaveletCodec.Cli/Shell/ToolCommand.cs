using System.CommandLine;

namespace WaveletCodec.Cli.Shell;

/// <summary>A command that does work. One that only groups others is a plain <see cref="Command"/>.</summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;

        // Tool calls Run itself. Having an action tells the parser that no subcommand is missing.
        SetAction(_ => ExitCode.Done);
    }

    /// <summary>Whole command lines for the help text, the most usual first.</summary>
    public IReadOnlyList<string> Examples { get; }

    /// <summary>Returns an <see cref="ExitCode"/>, or throws a <see cref="Failure"/> or a <see cref="UsageException"/>.</summary>
    public abstract int Run(Invocation invocation);

    /// <summary>Adds an option and returns it, to keep in a field.</summary>
    protected Option<T> Declare<T>(Option<T> option)
    {
        Options.Add(option);
        return option;
    }

    /// <summary>Adds an argument and returns it, to keep in a field.</summary>
    protected Argument<T> Declare<T>(Argument<T> argument)
    {
        Arguments.Add(argument);
        return argument;
    }
}
