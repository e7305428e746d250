using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using WaveletCodec.Cli.Commands;

namespace WaveletCodec.Cli;

/// <summary>Takes a command line to an exit code.</summary>
internal static class Tool
{
    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        var root = new RootCommand("Compresses images with wavelets, and designs and measures the filter banks that do it.");
        var quiet = Declarations.Flag("--quiet", "Show no progress or summary, only warnings and errors.");
        quiet.Recursive = true;
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples();
        root.Options.Add(quiet);
        foreach (var command in CommandList.Create())
        {
            root.Subcommands.Add(command);
        }

        // Without response files, a name that starts with @ is just a name.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        try
        {
            if (arguments.Length == 0)
            {
                root.Parse("--help").Invoke(new InvocationConfiguration { Output = terminal.Error });
                return ExitCode.Usage;
            }

            CheckUsage(parsed, arguments);
            return parsed.CommandResult.Command is ToolCommand chosen && parsed.Action == chosen.Action
                ? chosen.Run(new Invocation(parsed, terminal, parsed.GetValue(quiet), cancellation))
                : parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }
        catch (OperationCanceledException)
        {
            terminal.Complain("interrupted");
            return ExitCode.Interrupted;
        }
        catch (UsageException misuse)
        {
            terminal.Complain($"{misuse.Message} See '{PathOf(parsed.CommandResult)} --help'.");
            return ExitCode.Usage;
        }
        catch (Exception failure)
        {
            terminal.Complain(Failure.Describe(failure));
            return ExitCode.Failed;
        }
    }

    private static void CheckUsage(ParseResult parsed, string[] arguments)
    {
        if (arguments.Contains(""))
        {
            throw new UsageException("A name or value is empty.");
        }

        // The parser takes a mistyped option for one more file name.
        var dashed = arguments.TakeWhile(word => word != "--").Where(word => word is ['-', _, ..]);
        var names = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Select(token => token.Value);
        if (dashed.Intersect(names.Concat(parsed.UnmatchedTokens)).FirstOrDefault() is { } unknown)
        {
            throw new UsageException($"There is no option {unknown}.");
        }

        if (parsed.Errors.Count > 0)
        {
            throw new UsageException(parsed.UnmatchedTokens is [var extra, ..] ? $"'{extra}' is not understood here." : parsed.Errors[0].Message);
        }
    }

    private static string PathOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{PathOf(parent)} {result.Command.Name}" : "wavelet";
}
