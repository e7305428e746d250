using System.CommandLine;
using WaveletCodec.Signals;

namespace WaveletCodec.Cli.Files;

/// <summary>A filter bank as the command line gives it: by a built-in name, or as a JSON file.</summary>
internal static class BankFile
{
    public const string Placeholder = "NAME|FILE.json";

    public static Option<string?> Option(string description) => new("--filter") { HelpName = Placeholder, Description = description };

    public static FilterBank Resolve(string nameOrPath, Invocation invocation)
    {
        if (FilterBank.TryGetNamed(nameOrPath, out var named))
        {
            return named;
        }

        if (nameOrPath != InputFile.Standard && FileSystem.Current.Status(nameOrPath) is null && !nameOrPath.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException($"'{nameOrPath}' is neither a file nor a filter bank. The banks are {string.Join(", ", FilterBank.BuiltIn)}.");
        }

        using var input = InputFile.Open(nameOrPath, invocation);
        return Failure.About(InputFile.NameOf(nameOrPath), () => FilterBankFile.Read(input));
    }
}
