using System.CommandLine;

namespace WaveletCodec.Cli.Commands;

internal sealed class SubbandsCommand : ToolCommand
{
    private const int DefaultLevels = 3;

    private readonly Argument<string> input;
    private readonly Argument<string> output;
    private readonly Option<string?> filter;
    private readonly Option<int?> levels;
    private readonly Option<double?> maxPixels;

    public SubbandsCommand()
        : base(
            "subbands",
            "Draws the mosaic of an image's subbands.",
            "wavelet subbands photo.png mosaic.png",
            "wavelet subbands photo.png mosaic.png --filter haar --levels 2")
    {
        input = Declare(new Argument<string>("IN") { Description = "An image, or - for standard input." });
        output = Declare(new Argument<string>("OUT") { Description = "The PNG file to write, or - for standard output." });
        filter = Declare(BankFile.Option("The filter bank. 9/7 by default."));
        levels = Declare(Declarations.Whole("--levels", "N", "How often to split the lowpass band. 3 by default.", 1, 30));
        maxPixels = Declare(Declarations.MaxPixels());
    }

    public override int Run(Invocation invocation)
    {
        var (from, to) = (invocation.Get(input), invocation.Get(output));
        DrawingPaths.Check(from, to, ".png", invocation);
        var bank = BankFile.Resolve(invocation.Get(filter) ?? "9/7", invocation);
        int depth = invocation.Get(levels) ?? DefaultLevels;
        var image = Images.Load(from, invocation, Declarations.LimitsFor(invocation.Get(maxPixels)));
        var mosaic = Failure.About(InputFile.NameOf(from), () => SubbandMosaic.Draw(image, bank, depth, invocation.Cancellation));
        if (mosaic.Layout.Channels < image.Layout.Channels)
        {
            invocation.Warn(InputFile.NameOf(from), image.Layout.ColorCount > mosaic.Layout.Channels ? "Only the first channel is drawn." : "Alpha is not drawn.");
        }

        Images.SavePng(mosaic, to, invocation);
        invocation.Summarize($"{OutputFile.NameOf(to)}: {image.Width}x{image.Height}, {(3 * depth) + 1} subbands of {bank}");
        return ExitCode.Done;
    }
}
