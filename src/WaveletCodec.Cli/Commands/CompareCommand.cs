using System.CommandLine;
using System.Text.Json;
using WaveletCodec.Lab;

namespace WaveletCodec.Cli.Commands;

internal sealed class CompareCommand : ToolCommand
{
    private readonly Argument<string> reference;
    private readonly Argument<string> test;
    private readonly Option<bool> json;
    private readonly Option<double?> maxPixels;

    public CompareCommand()
        : base(
            "compare",
            "Measures how close two images are: PSNR, SSIM, MS-SSIM, the largest error and SSIMULACRA 2.",
            "wavelet compare photo.png photo.wvl",
            "wavelet compare photo.png photo.jpg --json")
    {
        reference = Declare(new Argument<string>("A") { Description = "The original: an image, a .wvl file, or - for standard input." });
        test = Declare(new Argument<string>("B") { Description = "The image to judge, of the same size and depth." });
        json = Declare(Declarations.Json());
        maxPixels = Declare(Declarations.MaxPixels());
    }

    public override int Run(Invocation invocation)
    {
        string firstPath = invocation.Get(reference), secondPath = invocation.Get(test);
        if (firstPath.Length == 0 || secondPath.Length == 0 || (firstPath, secondPath) is (InputFile.Standard, InputFile.Standard))
        {
            throw new UsageException("A and B must each name a file, and only one can be standard input.");
        }

        var limits = Declarations.LimitsFor(invocation.Get(maxPixels));
        PixelView first = Images.Load(firstPath, invocation, limits), second = Images.Load(secondPath, invocation, limits);
        var quality = Failure.About($"{InputFile.NameOf(firstPath)} and {InputFile.NameOf(secondPath)}", () => Quality.Measure(first, second));
        if (invocation.Get(json))
        {
            invocation.PrintJson(writer => Write(quality, writer));
            return ExitCode.Done;
        }

        invocation.Print($"PSNR       {(quality.MaxError == 0 ? "infinite: the images are identical" : Decibels(quality.Psnr))}");
        invocation.Print($"SSIM       {Score(quality.Ssim, leastSide: 11)}");
        invocation.Print($"MS-SSIM    {Score(quality.MsSsim, leastSide: 161)}");
        invocation.Print($"Max error  {quality.LargestError:g10}");
        invocation.Print($"SSIMULACRA 2  {(quality.Ssimulacra2 is { } look ? $"{look:0.00}" : "none: it needs a grey or RGB picture of 8 pixels each way")}");
        if (quality.MisplacedSamples > 0)
        {
            invocation.Print($"Samples that are missing in only one image, or in different ways: {quality.MisplacedSamples}");
        }

        return ExitCode.Done;
    }

    private static string Decibels(double psnr) =>
        double.IsFinite(psnr) ? $"{psnr:0.00} dB" : psnr > 0 ? "infinite where both images have a sample" : "none: the original has only one value";

    private static string Score(double? score, int leastSide) => score is { } value ? $"{value:0.000000}" : $"none: it needs {leastSide} pixels each way";

    private static void Write(Quality quality, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        WriteFigure("psnr", quality.Psnr);
        WriteFigure("ssim", quality.Ssim);
        WriteFigure("msSsim", quality.MsSsim);
        WriteFigure("maxError", quality.LargestError);
        json.WriteBoolean("identical", quality.MaxError == 0);
        WriteFigure("ssimulacra2", quality.Ssimulacra2);
        json.WriteNumber("misplacedSamples", quality.MisplacedSamples);
        json.WriteEndObject();

        void WriteFigure(string name, double? figure)
        {
            // JSON has no infinity.
            if (figure is { } value && double.IsFinite(value))
            {
                json.WriteNumber(name, value);
            }
            else
            {
                json.WriteNull(name);
            }
        }
    }
}
