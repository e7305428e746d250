using System.CommandLine;
using WaveletCodec.Signals;

namespace WaveletCodec.Cli.Commands.Filters;

internal sealed class ListCommand : ToolCommand
{
    private readonly Option<bool> json;

    public ListCommand()
        : base("list", "Lists the built-in filter banks.", "wavelet filters list") =>
        json = Declare(Declarations.Json());

    public override int Run(Invocation invocation)
    {
        var banks = FilterBank.BuiltIn.Select(BankProperties.Of);
        invocation.Print(invocation.Get(json) ? BankText.Json(output => FilterBankFile.WriteList(output, banks)) : BankText.Table(banks));
        return ExitCode.Done;
    }
}
