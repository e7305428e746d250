using System.CommandLine;
using WaveletCodec.Signals;

namespace WaveletCodec.Cli.Commands.Filters;

internal sealed class DesignCommand : ToolCommand
{
    private readonly Option<int?> zeros;
    private readonly Option<int?> analysisLength;
    private readonly Option<int?> synthesisLength;
    private readonly Option<int?> analysisZeros;
    private readonly Option<int?> synthesisZeros;
    private readonly Option<bool> regular;
    private readonly Option<string?> name;
    private readonly Option<string?> output;
    private readonly Option<bool> json;

    public DesignCommand()
        : base(
            "design",
            "Designs every linear-phase bank with N zeros at z = -1, and ranks them by coding gain.",
            "wavelet filters design --zeros 21 --out mine.json",
            "wavelet filters design --zeros 17 --analysis-length 18 --analysis-zeros 9 --regular",
            "wavelet filters design --zeros 21 --name n21-3 --out third.json")
    {
        const int mostTaps = 2 * FilterDesign.MaxZeros;
        zeros = Declare(Declarations.Whole("--zeros", "N", "The zeros that the two lowpass filters share, 2 to 32.", FilterDesign.MinZeros, FilterDesign.MaxZeros));
        zeros.Required = true;
        analysisLength = Declare(Declarations.Whole("--analysis-length", "L", "Only banks whose analysis lowpass has L taps.", 1, mostTaps));
        synthesisLength = Declare(Declarations.Whole("--synthesis-length", "L", "Only banks whose synthesis lowpass has L taps.", 1, mostTaps));
        analysisZeros = Declare(Declarations.Whole("--analysis-zeros", "K", "Only banks whose analysis lowpass has K of the zeros.", 1, FilterDesign.MaxZeros));
        synthesisZeros = Declare(Declarations.Whole("--synthesis-zeros", "K", "Only banks whose synthesis lowpass has K of the zeros.", 1, FilterDesign.MaxZeros));
        regular = Declare(Declarations.Flag("--regular", "Only banks that meet Daubechies' condition on both sides."));
        name = Declare(new Option<string?>("--name") { HelpName = "NAME", Description = "Only the bank that the list gives this name." });
        output = Declare(new Option<string?>("--out") { HelpName = "FILE.json", Description = "Save the first bank of the list, for --filter." });
        json = Declare(Declarations.Json());
    }

    public override int Run(Invocation invocation)
    {
        string? path = invocation.Get(output);
        if (path?.Length == 0)
        {
            throw new UsageException("A file name is empty.");
        }

        var design = FilterDesign.LinearPhase(invocation.Get(zeros).GetValueOrDefault());
        BankProperties[] banks = Narrow(design, invocation);
        if (banks.Length == 0)
        {
            throw new UsageException($"None of the {design.Banks.Length} banks for N = {design.Zeros} fits the options. Leave them out to see all.");
        }

        if (path is not null)
        {
            OutputFile.Write(path, invocation, file => FilterBankFile.Write(file, banks[0].Bank));
        }

        if (invocation.Get(json))
        {
            invocation.Print(BankText.Json(text => FilterBankFile.WriteDesign(text, design, banks)));
        }
        else if (path is null)
        {
            invocation.Print($"R(z) for N = {design.Zeros}: {string.Join(", ", design.Remainder)}{Environment.NewLine}");
            invocation.Print(BankText.Table(banks));
        }
        else
        {
            var best = banks[0];
            invocation.Summarize(
                $"{OutputFile.NameOf(path)}: {best.Bank.Name}, with {best.Bank.AnalysisLowpass.Length}/{best.Bank.SynthesisLowpass.Length} taps "
                + $"and a coding gain of {best.CodingGain:0.000} dB, the first of {banks.Length}");
        }

        return ExitCode.Done;
    }

    private BankProperties[] Narrow(FilterDesign design, Invocation invocation)
    {
        var (analysisTaps, synthesisTaps) = (invocation.Get(analysisLength), invocation.Get(synthesisLength));
        var (analysisShare, synthesisShare) = (invocation.Get(analysisZeros), invocation.Get(synthesisZeros));
        var (wantedName, mustBeRegular) = (invocation.Get(name), invocation.Get(regular));
        return
        [
            .. from bank in design.Banks.AsParallel().AsOrdered().WithCancellation(invocation.Cancellation)
               where Fits(analysisTaps, bank.AnalysisLowpass.Length) && Fits(synthesisTaps, bank.SynthesisLowpass.Length)
               where wantedName is null || wantedName.Equals(bank.Name, StringComparison.OrdinalIgnoreCase)
               let properties = BankProperties.Of(bank)
               where Fits(analysisShare, properties.Analysis.Zeros) && Fits(synthesisShare, properties.Synthesis.Zeros)
               where !mustBeRegular || (properties.Analysis.MeetsDaubechiesCondition && properties.Synthesis.MeetsDaubechiesCondition)
               select properties,
        ];

        static bool Fits(int? wanted, int actual) => wanted is null || wanted == actual;
    }
}
