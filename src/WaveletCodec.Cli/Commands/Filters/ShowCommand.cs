using System.CommandLine;
using WaveletCodec.Signals;

namespace WaveletCodec.Cli.Commands.Filters;

internal sealed class ShowCommand : ToolCommand
{
    private readonly Argument<string> source;
    private readonly Option<bool> json;
    private readonly Option<string?> plot;

    public ShowCommand()
        : base(
            "show",
            "Shows a filter bank's taps, regularity and coding gain.",
            "wavelet filters show 9/7",
            "wavelet filters show 18/18 --plot wavelets.svg",
            "wavelet filters show mine.json --json")
    {
        source = Declare(new Argument<string>(BankFile.Placeholder) { Description = "A built-in bank, a JSON file, or - for standard input." });
        json = Declare(Declarations.Json());
        plot = Declare(new Option<string?>("--plot") { HelpName = "OUT.svg", Description = "Draw the scaling functions, wavelets and frequency responses." });
    }

    public override int Run(Invocation invocation)
    {
        var bank = BankFile.Resolve(invocation.Get(source), invocation);
        if (invocation.Get(plot) is { } path)
        {
            DrawingPaths.Check(invocation.Get(source), path, ".svg", invocation);
            OutputFile.Write(path, invocation, output => FilterBankPlot.WriteSvg(output, bank));
        }

        invocation.Print(invocation.Get(json) ? BankText.Json(output => FilterBankFile.Write(output, bank)) : BankText.Details(BankProperties.Of(bank)));
        return ExitCode.Done;
    }
}
