using System.Text;
using System.Text.Json;

namespace WaveletCodec.Signals.Tests;

public sealed class FilterBankFileTests
{
    private const string FiveThree = """{ "analysisLowpass": [-1, 2, 6, 2, -1], "synthesisLowpass": [1, 2, 1] }""";

    [Fact]
    public void Each_saved_bank_loads_as_an_equal_one()
    {
        var banks = FilterBank.BuiltIn.Concat(FilterDesign.LinearPhase(12).Banks).Concat(FilterDesign.LinearPhase(32).Banks.Where((_, rank) => rank % 61 == 5));
        foreach (var bank in banks.Append(FilterDesign.Daubechies(20)))
        {
            var loaded = FilterBankFile.Read(new MemoryStream(Written(output => FilterBankFile.Write(output, bank))));
            Assert.Equal((bank, bank.Name), (loaded, loaded.Name));
        }
    }

    [Fact]
    public void A_design_holds_exact_fractions_and_loads_as_its_first_bank()
    {
        var design = FilterDesign.LinearPhase(3);
        byte[] file = Written(output => FilterBankFile.WriteDesign(output, design, design.Banks.Select(BankProperties.Of)));
        using var json = JsonDocument.Parse(file);
        Assert.Equal(["-1/8", "3/8", "3/8", "-1/8"], json.RootElement.GetProperty("r").EnumerateArray().Select(tap => tap.GetString()));
        Assert.Equal(design.Banks[0], FilterBankFile.Read(new MemoryStream(file)));
    }

    [Theory]
    [InlineData("""{ "analysis_lowpass": ["−1/8", "1/4", "3/4", "0.25", -0.125], /* typed */ "SynthesisLowpass": [0.5, 1, 0.5,], }""")]
    [InlineData("""{ "dec_lo": [0, -1, 2, 6, 2, -1], "rec_lo": [0, 1, 2, 1, 0, 0], "name": null }""")]
    public void Banks_as_people_type_them_are_read(string text) => Assert.Equal("5/3", FilterBankFile.Read(Utf8(text)).Name);

    [Fact]
    public void Any_Unicode_encoding_is_read()
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32 })
        {
            Assert.Equal("5/3", FilterBankFile.Read(new MemoryStream([.. encoding.Preamble, .. encoding.GetBytes(FiveThree)])).Name);
        }
    }

    [Theory]
    [InlineData(" ", "empty")]
    [InlineData("{\n  \"analysisLowpass\": [1 2]", "line 2")]
    [InlineData("[1, 2]", "JSON object")]
    [InlineData("""{ "analysisLowpass": [1, 1] }""", "synthesisLowpass")]
    [InlineData("""{ "analysisLowpass": [1, "0,5"] }""", "Tap 2 of analysisLowpass")]
    [InlineData("""{ "analysisLowpass": [1, 1], "dec_lo": [1, 1] }""", "twice")]
    [InlineData("""{ "analysisLowpass": [1, 2, 1], "synthesisLowpass": [1, 2, 1] }""", "its error is 0.25")]
    [InlineData("""{ "name": "\ud800" }""", "Unicode")]
    public void A_refusal_names_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => FilterBankFile.Read(Utf8(text))).Message);
}
