using System.Diagnostics;
using System.Reflection;
using WaveletCodec.Jpeg2000;
using WaveletCodec.Lab.Metrics;

namespace WaveletCodec.Lab.Codecs;

/// <summary>Our own codec, for <c>.wvl</c> or for JPEG 2000, called in this process, through a file on disk like the others.</summary>
internal sealed class LibraryCodec(string name, EncodeOptions options, Jpeg2000Format? standard = null, bool isLossless = false) : Codec(name)
{
    internal override Codec? Lossless =>
        options is { Transform: Transform.Wavelet, Filter: null or { HasIntegerForm: true } } ? new LibraryCodec(Name, options, standard, isLossless: true) : null;

    internal override CodecIdentity Identify(IImageFiles files, CancellationToken cancellation)
    {
        // The compiler derives a module's id from its content, so any change to the code or the weights gives another.
        var library = (standard is null ? typeof(Wavelet) : typeof(Jpeg2000Codec)).Assembly;
        string release = library.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion.Split('+')[0] ?? "";
        string version = $"WaveletCodec {release}, build {library.ManifestModule.ModuleVersionId.ToString("N")[..12]}";
        if (options.Filter is { } bank && !FilterBank.BuiltIn.Contains(bank))
        {
            version += $", taps {Hash.OfWords(bank.AnalysisLowpass.Concat(bank.SynthesisLowpass).Select(tap => Invariant($"{tap}")))[..12]}";
        }

        string[] target = isLossless ? ["--lossless"] : ["--bpp", Placeholder.Setting];
        string[] encode = ["wavelet", "encode", Placeholder.Input, Placeholder.Coded, .. target, .. Arguments()];
        string[] decode = ["wavelet", "decode", Placeholder.Coded, Placeholder.Output];
        return new(Name, version, encode, decode, Hash.OfWords([version, .. encode]), IsPeer: false);
    }

    internal override CodedFile Encode(Workbench bench, double setting)
    {
        var pixels = bench.Image.ToView();
        string path = bench.PathOf("coded.wvl");
        var target = isLossless ? Target.Lossless : Target.BitsPerPixel(setting);
        long start = Stopwatch.GetTimestamp();
        var chosen = options with { Target = target, Threads = 1, Progress = null };
        double redundancy = 1;
        using (var output = File.Create(path))
        {
            if (standard is { } format)
            {
                Jpeg2000Codec.Encode(pixels, output, format, chosen, cancellation: bench.Cancellation);
            }
            else
            {
                var file = Wavelet.Encode(pixels, output, chosen, bench.Cancellation);
                redundancy = Redundancy(file.Transform, pixels.Width, pixels.Height, file.Levels);
            }
        }

        return new(path, Stopwatch.GetElapsedTime(start)) { Redundancy = redundancy };
    }

    internal override (Planes Image, TimeSpan Time) Decode(Workbench bench, CodedFile file)
    {
        long start = Stopwatch.GetTimestamp();
        var (bytes, chosen) = (File.ReadAllBytes(file.Path), new DecodeOptions { Threads = 1, Limits = options.Limits });
        using var decoded = standard is null ? Wavelet.Decode(bytes, chosen, bench.Cancellation) : Jpeg2000Codec.Decode(bytes, chosen, cancellation: bench.Cancellation);
        var time = Stopwatch.GetElapsedTime(start);
        return (Planes.From(decoded.View), time);
    }

    /// <summary>A wavelet level replaces its input by as many coefficients. A pyramid level keeps that many and adds the half-size image.</summary>
    internal static double Redundancy(Transform transform, int width, int height, int levels)
    {
        double samples = (double)width * height, coefficients = samples;
        for (int level = 0; transform == Transform.Pyramid && level < levels; level++)
        {
            (width, height) = ((width + 1) / 2, (height + 1) / 2);
            coefficients += (double)width * height;
        }

        return coefficients / samples;
    }

    /// <summary>The options as the <c>wavelet</c> command takes them.</summary>
    private string[] Arguments() =>
    [
        .. Option("--format", standard?.ToString().ToLowerInvariant()),
        .. Option("--effort", options.Effort.ToString().ToLowerInvariant()),
        .. Option("--tune", options.Tune == Tune.Psnr ? null : options.Tune.ToString().ToLowerInvariant()),
        .. Option("--transform", options.Transform == Transform.Pyramid ? "pyramid" : options.WaveletOnly ? "wavelet" : null),
        .. Option("--filter", options.Filter?.Name),
        .. Option("--levels", options.Levels is { } levels ? Invariant($"{levels}") : null),
    ];

    private static string[] Option(string option, string? value) => value is null ? [] : [option, value];
}
