using System.CommandLine;

namespace WaveletCodec.Cli.Commands.Filters;

internal sealed class FiltersCommand : Command
{
    public FiltersCommand()
        : base("filters", "Lists, describes and designs filter banks.")
    {
        Subcommands.Add(new ListCommand());
        Subcommands.Add(new ShowCommand());
        Subcommands.Add(new DesignCommand());
    }
}
