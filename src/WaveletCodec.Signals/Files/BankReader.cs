using System.Globalization;
using System.Text.Json;

namespace WaveletCodec.Signals;

/// <summary>Reads the JSON of <see cref="FilterBankFile"/>, as the tool writes it or a person types it.</summary>
internal static class BankReader
{
    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    public static FilterBank Parse(string text)
    {
        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            return ReadBank(document.RootElement);
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"This is not valid JSON, from line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}.", error);
        }
        catch (InvalidOperationException error)
        {
            throw new InvalidDataException("A string in the JSON holds an escape that is not valid Unicode.", error);
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException(error.Message, error);
        }
    }

    private static FilterBank ReadBank(JsonElement bank)
    {
        if (bank.ValueKind != JsonValueKind.Object)
        {
            throw new InvalidDataException("A filter bank is a JSON object with the arrays analysisLowpass and synthesisLowpass.");
        }

        if (Find(bank, "banks") is { ValueKind: JsonValueKind.Array } banks)
        {
            return banks.GetArrayLength() > 0 ? ReadBank(banks[0]) : throw new InvalidDataException("The design lists no bank.");
        }

        string? name = Find(bank, "name") is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;
        return FilterBank.Create(
            ReadTaps(bank, "analysisLowpass", "decLo"),
            ReadTaps(bank, "synthesisLowpass", "recLo"),
            name is null ? null : string.Concat(name.Where(letter => !char.IsControl(letter))).Trim());
    }

    private static double[] ReadTaps(JsonElement bank, string key, string alias) =>
        Find(bank, key, alias) is { ValueKind: JsonValueKind.Array } taps
            ? [.. taps.EnumerateArray().Select((tap, index) =>
                ReadTap(tap) ?? throw new InvalidDataException($"Tap {index + 1} of {key} is not a number: {TextFile.Quote(tap.GetRawText().Trim('"'))}."))]
            : throw new InvalidDataException($"The filter bank needs an array of taps named {key}.");

    // Text copied from a typeset page has a true minus sign.
    private static double? ReadTap(JsonElement tap) => tap.ToString().Replace('\u2212', '-').Split('/') switch
    {
        [var number] => ReadNumber(number),
        [var numerator, var denominator] => ReadNumber(numerator) / ReadNumber(denominator),
        _ => null,
    };

    private static double? ReadNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;

    /// <summary>Ignores case and underscores in keys.</summary>
    private static JsonElement? Find(JsonElement parent, params string[] keys) =>
        parent.EnumerateObject().Where(member => keys.Contains(member.Name.Replace("_", ""), StringComparer.OrdinalIgnoreCase)).ToArray() switch
        {
            [] => null,
            [var only] => only.Value,
            _ => throw new InvalidDataException($"The filter bank gives {keys[0]} twice."),
        };
}
