using System.Globalization;
using System.Text;
using static WaveletCodec.Signals.Tests.WavBuilder;

namespace WaveletCodec.Signals.Tests;

/// <summary>
/// Changes sound files at random. A parser must give a usable result or an <see cref="InvalidDataException"/> of one line.
/// WAVELET_FUZZ_COUNT sets the number of inputs for each parser.
/// </summary>
public sealed class FuzzTests
{
    private static readonly int Count = int.Parse(Environment.GetEnvironmentVariable("WAVELET_FUZZ_COUNT") ?? "3000", CultureInfo.InvariantCulture);

    private static readonly byte[][] Tokens =
    [
        [0, 0], [0, 0, 0, 0], [0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0x7F], [0xFF, 0xFE], [0, 0, 0xC0, 0x7F],
        .. "0|1|-|.|,|;|\t| |\"|\n|\r|(|)|[|]|{|}|/0|e99|e308|e-320|NaN|null|\\ud800|,000|data|fmt |ds64|sep=|time|# |−".Split('|').Select(Encoding.UTF8.GetBytes),
    ];

    [Fact]
    public void Filter_banks()
    {
        string[] texts =
        [
            """{"name":"a","analysisLowpass":["-1/8",0.25,0.75,0.25,-0.125],"synthesisLowpass":[1,2,1]}""",
            """{"dec_lo":[0,1,3,3,1],"rec_lo":[-1,3,3,-1]}""",
            """{"banks":[{"dec_lo":[-0.075766,-0.029636,0.497619,0.803739,0.297858,-0.099220,-0.012604,0.032223],"""
                + """ "rec_lo":[0.032223,-0.012604,-0.099220,0.297858,0.803739,0.497619,-0.029636,-0.075766]}]}""",
        ];
        byte[] saved = Written(output => FilterBankFile.Write(output, FilterDesign.LinearPhase(10).Banks[0]));
        Fuzz([saved, .. texts.Select(Encoding.UTF8.GetBytes)], (file, _) =>
        {
            var bank = FilterBankFile.Read(file);
            Assert.InRange(Taps.ReconstructionError(bank.AnalysisLowpass.AsSpan(), bank.SynthesisLowpass.AsSpan()), 0, 1e-9);
            FilterBankFile.Write(Stream.Null, bank);
        });
    }

    [Fact]
    public void Recordings()
    {
        byte[] data = Chunk("data", [.. Noise(36, seed: 1).SelectMany(value => BitConverter.GetBytes((float)value))]);
        Fuzz(
            [
                File(Format(1, 1, 8), data),
                File(Chunk("LIST", [1, 2, 3]), Format(1, 2, 24, extensible: true), data),
                File(Chunk("ds64", new byte[28]), Format(3, 1, 32), data),
            ],
            (file, run) => Use(SignalFile.Read(file), run));
    }

    [Fact]
    public void Tables()
    {
        string[] texts =
        [
            Table("time,value,note", row => $"{row}.5,\"{row % 7 * 3},250.25\",x"),
            Table("sep=;\r\nTitle\r\nt (ms);a\r\n", row => $"{row};-{row % 5},125"),
            Table("", row => $"{row % 3},05"),
        ];
        Fuzz([.. texts.Select(Encoding.UTF8.GetBytes), Encoding.Unicode.GetBytes(Table("a\tb", row => $"{row % 4}e-3\t1"))], (file, run) =>
            Use(SignalFile.Read(file, new() { Column = run % 5 == 0 ? "2" : null }), run));

        static string Table(string heading, Func<int, string> line) => string.Join('\n', Enumerable.Range(0, 18).Select(line).Prepend(heading));
    }

    private static void Use(Signal signal, int run)
    {
        double[] samples = signal.GetSamples(signal.Channels - 1);
        Assert.True(samples.Length == signal.Length && samples.All(double.IsFinite));
        if (run % 64 == 0 && signal.Length >= 16)
        {
            Spectrogram.Of(signal, new() { Columns = 4 }).Draw();
        }
    }

    private static void Fuzz(byte[][] seeds, Action<Stream, int> read)
    {
        int accepted = 0;
        for (int run = 0; run < Count; run++)
        {
            byte[] input = Mutate(seeds[run % seeds.Length], new Random(run));
            var error = Record.Exception(() => read(new MemoryStream(input), run / seeds.Length));
            if (error is not null && (error is not InvalidDataException || error.Message.Any(char.IsControl)))
            {
                Assert.Fail($"Input {run}, {Convert.ToHexString(input)}: {error}");
            }

            accepted += error is null ? 1 : 0;
        }

        // Otherwise the changes would test only the first check, or none.
        Assert.InRange(accepted, Count / 50, Count - (Count / 50));
    }

    private static byte[] Mutate(byte[] file, Random random)
    {
        for (int changes = random.Next(1, 4); changes > 0 && file.Length > 0; changes--)
        {
            int start = random.Next(file.Length);
            int end = Math.Min(file.Length, start + random.Next(1, 12));
            byte[] token = Tokens[random.Next(Tokens.Length)];
            file = random.Next(8) switch
            {
                0 => [.. file[..start], .. file[end..]],
                1 => [.. file[..end], .. file[start..]],
                2 => [.. file[..start], .. token, .. file[start..]],
                3 or 4 => [.. file[..start], .. token, .. file.Skip(start + token.Length)],
                5 or 6 => [.. file[..start], (byte)(file[start] ^ (1 << random.Next(8))), .. file[(start + 1)..]],
                _ => file[..end],
            };
        }

        return file;
    }
}
