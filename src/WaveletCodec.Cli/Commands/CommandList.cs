using System.CommandLine;

namespace WaveletCodec.Cli.Commands;

/// <summary>Every command, in the order that help lists them. All are built at each start, so constructors only declare options.</summary>
internal static class CommandList
{
    public static Command[] Create() =>
    [
        new EncodeCommand(),
        new DecodeCommand(),
        new InfoCommand(),
        new CompareCommand(),
        new RdCommand(),
        new Filters.FiltersCommand(),
        new SubbandsCommand(),
        new SpectrogramCommand(),
    ];
}
