using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace WaveletCodec.Cli.Shell;

/// <summary>Options that read the same in every command and locale. Each is null when it is not given.</summary>
internal static class Declarations
{
    public static Option<bool> Flag(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<bool> Json() => Flag("--json", "Print the result as JSON.");

    public static Option<int?> Threads() => Whole("--threads", "N", "The most threads to use. All cores by default; the result is the same.", 0, 4096);

    public static Option<double?> MaxPixels() => Number("--max-pixels", "N", "Refuse images of more pixels. 1073741824 by default.", 1, 1e18);

    public static Option<long?> MaxMemory() => Parsed<long?>(
        "--max-memory", "N", "Refuse work that needs more bytes of memory. K, M or G may follow.", () => "a number of bytes, such as 500M", ParseBytes);

    public static Option<bool> Strip() => Flag("--strip", "Leave out the ICC profile, EXIF, XMP and all other metadata. The picture stays the same way up.");

    public static Option<int?> Page(string description) => Whole("--page", "N", description, 1, int.MaxValue);

    public static Argument<string[]> InputsAndOutput() => new("IN [OUT]")
    {
        Description = "A file, or - for a pipe, and where it goes; or files and folders, then a folder for the results. "
            + "Without OUT, results go beside IN and replace nothing.",
        Arity = ArgumentArity.OneOrMore,
    };

    /// <summary>Whoever allows more pixels than usual also allows any shape.</summary>
    public static Limits LimitsFor(double? maxPixels) => maxPixels is { } most
        ? Limits.Default with { MaxPixels = (long)most, MaxSide = most > Limits.Default.MaxPixels ? int.MaxValue : Limits.Default.MaxSide }
        : Limits.Default;

    public static Limits LimitsFor(double? maxPixels, long? maxMemory) => LimitsFor(maxPixels) with { MaxMemory = maxMemory ?? Limits.Default.MaxMemory };

    public static Option<double?> Number(string name, string placeholder, string description, double least, double most) =>
        Parsed<double?>(name, placeholder, description, () => $"a number from {Plain(least)} to {Plain(most)}, with a point for decimals", text =>
            ParseNumber(text) is { } value && value >= least && value <= most ? value : null);

    public static Option<int?> Whole(string name, string placeholder, string description, int least, int most) =>
        Parsed<int?>(name, placeholder, description, () => $"a whole number from {least} to {most}", text =>
            ParseWhole(text) is { } value && value >= least && value <= most ? value : null);

    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        string choices = string.Join('|', Enum.GetNames<T>()).ToLowerInvariant();
        return Parsed<T?>(name, choices, description, () => choices, text =>
            text.All(char.IsAsciiLetter) && Enum.TryParse(text, ignoreCase: true, out T value) ? value : null);
    }

    /// <summary>A choice as it is typed and printed.</summary>
    public static string Word<T>(T choice)
        where T : struct, Enum => Enum.GetName(choice)!.ToLowerInvariant();

    /// <summary>An option whose value <paramref name="parse"/> reads, returning null for a text that is not as <paramref name="expected"/>.</summary>
    public static Option<T?> Parsed<T>(string name, string placeholder, string description, Func<string> expected, Func<string, T?> parse)
    {
        return new(name) { HelpName = placeholder, Description = description, Arity = ArgumentArity.ExactlyOne, CustomParser = Parse };

        T? Parse(ArgumentResult result)
        {
            string text = result.Tokens[0].Value;
            var value = parse(text);
            if (value is null)
            {
                result.AddError($"{name} takes {expected()}, not '{text}'.");
            }

            return value;
        }
    }

    /// <summary>Takes no group separators, so that "0,5" is refused instead of read as 5.</summary>
    public static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    public static int? ParseWhole(string text) =>
        ParseNumber(text) is >= int.MinValue and <= int.MaxValue and { } value && double.IsInteger(value) ? (int)value : null;

    private static long? ParseBytes(string text)
    {
        int power = text.Length == 0 ? 0 : "KMG".IndexOf(char.ToUpperInvariant(text[^1]), StringComparison.Ordinal) + 1;
        return ParseNumber(power == 0 ? text : text[..^1]) * (1 << (10 * power)) is >= 1 and { } bytes ? long.CreateSaturating(bytes) : null;
    }

    private static string Plain(double value) => value.ToString(value > 1e18 ? "0e0" : "0.#########", CultureInfo.InvariantCulture);
}
