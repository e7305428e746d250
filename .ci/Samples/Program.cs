// usage: WaveletCodec.Samples GOLDEN OUTPUT
// Writes the samples of every golden file, and a few new files, for check-arm to compare. It is one small process because
// starting the runtime and compiling take most of the time under emulation.
using System.Runtime.InteropServices;
using WaveletCodec;

var (golden, output) = (args[0], args[1]);
Console.WriteLine(RuntimeInformation.ProcessArchitecture);
Directory.CreateDirectory(Path.Combine(output, "decoded"));
Directory.CreateDirectory(Path.Combine(output, "encoded"));

foreach (string path in Directory.GetFiles(golden, "*.wvl"))
{
    foreach (int reduce in (int[])[0, 2])
    {
        using DecodedImage image = Wavelet.Decode(File.ReadAllBytes(path), new() { Reduce = reduce });
        string name = $"{Path.GetFileName(path)} {reduce} {image.View.Width}x{image.View.Height}";
        File.WriteAllBytes(Path.Combine(output, "decoded", name), image.View.Pixels.Span);
    }
}

(string Source, EncodeOptions Options)[] encodes =
[
    ("fast-lossless", new() { Effort = Effort.Fast, Target = Target.BitsPerPixel(1) }),
    ("fast-lossless", new() { Effort = Effort.Fast, Target = Target.Lossless }),
    ("fast-lossless", new() { Tune = Tune.Visual }),
    ("alpha-lossless", new() { Target = Target.Psnr(38) }),
    ("alpha-lossless", new() { Effort = Effort.Best }),
    ("16bit-lossless", new() { Target = Target.Lossless }),
    ("fast-lossless", new() { Effort = Effort.Fast, Target = Target.Score(70) }),
    ("alpha-lossless", new() { Target = Target.MaxError(2) }),
];
foreach (var (index, (source, options)) in encodes.Index())
{
    using DecodedImage image = Wavelet.Decode(File.ReadAllBytes(Path.Combine(golden, source + ".wvl")));
    File.WriteAllBytes(Path.Combine(output, "encoded", $"{index}-{source}.wvl"), Wavelet.Encode(image.View, options));
}
