using System.Text.Json;

namespace WaveletCodec.Signals;

/// <summary>A filter bank as JSON: an object with the arrays <c>analysisLowpass</c> and <c>synthesisLowpass</c>, and perhaps a <c>name</c>.</summary>
public static class FilterBankFile
{
    private const int MaxBytes = 64 << 20;

    /// <inheritdoc cref="Read"/>
    public static FilterBank Load(string path)
    {
        using var input = File.OpenRead(path);
        return Read(input);
    }

    /// <summary>
    /// Reads a bank through <see cref="FilterBank.Create"/>. A tap is a number, or a fraction such as "-1/8". PyWavelets'
    /// keys <c>dec_lo</c> and <c>rec_lo</c> work too, and a whole design gives its first bank.
    /// </summary>
    /// <exception cref="InvalidDataException">The text is no such JSON, or the bank does not reconstruct.</exception>
    public static FilterBank Read(Stream input) => BankReader.Parse(TextFile.Decode(StreamBytes.ReadAll(input, MaxBytes, "a filter bank")));

    /// <summary>Writes a bank's four filters and its <see cref="BankProperties"/>. Reading it gives an equal bank.</summary>
    public static void Write(Stream output, FilterBank bank)
    {
        var properties = BankProperties.Of(bank);
        WriteDocument(output, json => WriteBank(json, properties));
    }

    /// <summary>Writes an object whose array <c>banks</c> holds each bank as <see cref="Write"/> writes it.</summary>
    public static void WriteList(Stream output, IEnumerable<BankProperties> banks)
    {
        ArgumentNullException.ThrowIfNull(banks);
        WriteDocument(output, json =>
        {
            json.WriteStartObject();
            WriteArray(json, "banks", banks, bank => WriteBank(json, bank));
            json.WriteEndObject();
        });
    }

    /// <summary>Writes a design: N as <c>zeros</c>, the fractions of R(z) as <c>r</c>, and the chosen <c>banks</c>.</summary>
    public static void WriteDesign(Stream output, FilterDesign design, IEnumerable<BankProperties> banks)
    {
        ArgumentNullException.ThrowIfNull(design);
        ArgumentNullException.ThrowIfNull(banks);
        WriteDocument(output, json =>
        {
            json.WriteStartObject();
            json.WriteNumber("zeros", design.Zeros);
            WriteArray(json, "r", design.Remainder, tap => json.WriteStringValue(tap.ToString()));
            if (design.Zeros % 2 == 1)
            {
                WriteArray(json, "lattice", Lattice.ForZeros(design.Zeros).Coefficients, alpha => json.WriteStringValue(alpha.ToString()));
            }

            WriteArray(json, "banks", banks, bank => WriteBank(json, bank));
            json.WriteEndObject();
        });
    }

    private static void WriteDocument(Stream output, Action<Utf8JsonWriter> write)
    {
        using var json = new Utf8JsonWriter(output, new() { Indented = true, NewLine = "\n" });
        write(json);
        json.Flush();
        output.Write("\n"u8);
    }

    private static void WriteBank(Utf8JsonWriter json, BankProperties properties)
    {
        FilterBank bank = properties.Bank;
        json.WriteStartObject();
        json.WriteString("name", bank.Name);
        json.WriteString("kind", JsonNamingPolicy.CamelCase.ConvertName(bank.Kind.ToString()));
        json.WriteBoolean("hasIntegerForm", bank.HasIntegerForm);
        json.WriteNumber("codingGainDb", properties.CodingGain);
        json.WriteNumber("reconstructionError", properties.ReconstructionError);
        WriteSide(json, "analysis", bank.AnalysisLowpass.Length, properties.Analysis, properties.Synthesis.Zeros);
        WriteSide(json, "synthesis", bank.SynthesisLowpass.Length, properties.Synthesis, properties.Analysis.Zeros);
        WriteArray(json, "analysisLowpass", bank.AnalysisLowpass, json.WriteNumberValue);
        WriteArray(json, "synthesisLowpass", bank.SynthesisLowpass, json.WriteNumberValue);
        WriteArray(json, "analysisHighpass", bank.AnalysisHighpass, json.WriteNumberValue);
        WriteArray(json, "synthesisHighpass", bank.SynthesisHighpass, json.WriteNumberValue);
        json.WriteEndObject();
    }

    private static void WriteSide(Utf8JsonWriter json, string side, int length, Regularity regularity, int vanishingMoments)
    {
        json.WriteStartObject(side);
        json.WriteNumber("length", length);
        json.WriteNumber("zerosAtMinusOne", regularity.Zeros);
        json.WriteNumber("vanishingMoments", vanishingMoments);
        json.WriteNumber("sobolevExponent", regularity.SobolevExponent);
        json.WriteNumber("remainderSupremum", regularity.RemainderSupremum);
        json.WriteNumber("daubechiesBound", regularity.DaubechiesBound);
        json.WriteBoolean("meetsDaubechiesCondition", regularity.MeetsDaubechiesCondition);
        json.WriteEndObject();
    }

    private static void WriteArray<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeItem)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            writeItem(item);
        }

        json.WriteEndArray();
    }
}
