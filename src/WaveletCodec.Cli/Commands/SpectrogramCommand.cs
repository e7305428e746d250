using System.CommandLine;
using WaveletCodec.Signals;

namespace WaveletCodec.Cli.Commands;

internal sealed class SpectrogramCommand : ToolCommand
{
    private readonly Argument<string> input;
    private readonly Argument<string> output;
    private readonly Option<string?> column;
    private readonly Option<int?> channel;
    private readonly Option<double?> rate;
    private readonly Option<string?> filter;
    private readonly Option<int?> levels;
    private readonly Option<int?> bins;
    private readonly Option<double?> range;

    public SpectrogramCommand()
        : base(
            "spectrogram",
            "Draws the wavelet spectrogram of a recording or of a column of numbers.",
            "wavelet spectrogram song.wav song.png",
            "wavelet spectrogram sensors.csv pressure.png --column pressure --rate 250")
    {
        input = Declare(new Argument<string>("IN") { Description = "A WAV or CSV file, or - for standard input." });
        output = Declare(new Argument<string>("OUT") { Description = "The PNG file to write, or - for standard output." });
        column = Declare(new Option<string?>("--column") { HelpName = "NAME|N", Description = "The column of a CSV file. By default the first of numbers that is not the time." });
        channel = Declare(Declarations.Whole("--channel", "N", "The channel of a WAV file, from 1. By default the mean power of all.", 1, ushort.MaxValue));
        rate = Declare(Declarations.Number("--rate", "HZ", "Samples a second. By default from the WAV header, or a column headed as time.", 1e-9, 1e15));
        filter = Declare(BankFile.Option("The bank that splits the octaves. By default a sharp one, which shows no aliases."));
        levels = Declare(Declarations.Whole("--levels", "N", "The octaves to show. By default as many as the signal fills, up to 10.", 1, 20));
        bins = Declare(Declarations.Parsed<int?>("--bins", "N", "Frequencies to an octave; more blur time. 32 by default.", () => "a power of two from 4 to 1024", text =>
            Declarations.ParseNumber(text) is >= 4 and <= 1024 and var count && double.IsPow2(count) ? (int)count : null));
        range = Declare(Declarations.Number("--range", "DB", "How far below the peak the colours reach. 70 by default.", 10, 200));
    }

    public override int Run(Invocation invocation)
    {
        var (from, to) = (invocation.Get(input), invocation.Get(output));
        DrawingPaths.Check(from, to, ".png", invocation);
        var options = new SpectrogramOptions
        {
            Filter = invocation.Get(filter) is { } bank ? BankFile.Resolve(bank, invocation) : null,
            Levels = invocation.Get(levels),
            BinsPerOctave = invocation.Get(bins),
            Channel = invocation.Get(channel) - 1,
        };

        string name = InputFile.NameOf(from);
        using var file = InputFile.Open(from, invocation);
        var signal = Failure.About(name, () => SignalFile.Read(file, new() { Column = invocation.Get(column), SampleRate = invocation.Get(rate) }));
        var spectrogram = Failure.About(name, () => Spectrogram.Of(signal, options, invocation.Cancellation));
        Images.SavePng(invocation.Get(range) is { } decibels ? spectrogram.Draw(decibels) : spectrogram.Draw(), to, invocation);

        string source = signal.Column is { } heading ? $"column {heading}"
            : options.Channel is { } index ? $"channel {index + 1}"
            : signal.Channels > 1 ? $"each of {signal.Channels} channels"
            : "one channel";
        string pace = signal.SampleRate is { } hertz ? $"{hertz:G7} Hz" : "an unknown rate (see --rate)";
        invocation.Summarize($"{OutputFile.NameOf(to)}: {spectrogram.Levels} octaves of {signal.Length:N0} samples in {source}, at {pace}");
        return ExitCode.Done;
    }
}
