namespace WaveletCodec.Signals.Tests;

/// <summary>The code in docs/filter-banks.md and docs/signals.md.</summary>
public sealed class ExampleTests
{
    // A slow wave, and a tone at half the sampling rate.
    private readonly double[] samples = [.. Enumerable.Range(0, 8000).Select(time => Math.Sin(time / 50.0) + (time % 2) - 0.5)];

    [Fact]
    public void Design_a_bank()
    {
        FilterBank bank = FilterDesign.LinearPhase(zeros: 21).Banks[0];
        double smoothness = BankProperties.Of(bank).Synthesis.SobolevExponent;
        var options = new EncodeOptions { Filter = bank };

        Assert.True(smoothness > 0.5);
        Assert.Equal("n21-1", options.Filter.Name);
    }

    [Fact]
    public void Type_a_bank()
    {
        var bank = FilterBankFile.Read(Utf8(
            """{ "name": "spline", "analysisLowpass": [3, -6, -16, 38, 90, 38, -16, -6, 3], "synthesisLowpass": ["1/4", "1/2", "1/4"] }"""));
        Close(FilterDesign.LinearPhase(6).Banks[0].AnalysisLowpass, bank.AnalysisLowpass, 1e-15);
    }

    [Fact]
    public void Smooth_a_signal()
    {
        var transform = Dwt.Analyze(samples, FilterBank.Named("db4"), levels: 5);
        transform.Detail(1).Clear();
        double[] smoothed = transform.Synthesize();

        Close(Enumerable.Range(20, 7960).Select(time => Math.Sin(time / 50.0)), smoothed[20..^20], 1e-6);
    }

    [Fact]
    public void Draw_a_spectrogram()
    {
        var spectrogram = Spectrogram.Of(new Signal(samples, sampleRate: 8000));
        double power = spectrogram.Power(row: 40, column: 500);
        PixelView picture = spectrogram.Draw();

        Assert.InRange(power, 0, 1e-6);
        Assert.Equal(PixelLayout.Rgb8, picture.Layout);
    }
}
