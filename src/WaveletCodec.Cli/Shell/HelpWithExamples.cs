using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace WaveletCodec.Cli.Shell;

/// <summary>The usual help, then a command's examples, or the first example of each command in a group.</summary>
internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        new HelpAction().Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in (command as ToolCommand)?.Examples ?? FirstExamples(command))
        {
            output.WriteLine($"  {example}");
        }

        return ExitCode.Done;
    }

    private static IEnumerable<string> FirstExamples(Command command) =>
        command is ToolCommand leaf ? leaf.Examples.Take(1) : command.Subcommands.SelectMany(FirstExamples);
}
