namespace WaveletCodec.Signals.Tests;

public sealed class SpectrogramTests
{
    private const double Rate = 8192;

    [Theory]
    [InlineData(null)]
    [InlineData("db10")]
    [InlineData("18/18")]
    public void A_chirp_gives_a_ridge_at_its_frequency(string? filter)
    {
        // The frequency is 400 + 900 t.
        var options = new SpectrogramOptions { Columns = 40, Filter = filter is null ? null : FilterBank.Named(filter) };
        var spectrogram = Spectrogram.Of(Sampled(4, time => Math.Sin(Math.Tau * ((400 * time) + (450 * time * time)))), options);
        double[] errors = [.. Enumerable.Range(1, 38).Select(column => Math.Abs((Ridge(spectrogram, column) / (400 + (900 * spectrogram.Time(column)))) - 1))];

        // Beside the border of two octaves, a short filter's alias may be the stronger.
        Assert.InRange(errors.Count(error => error > 0.05), 0, filter is null ? 0 : 6);
    }

    [Theory]
    [InlineData(3072)]
    [InlineData(704)]
    [InlineData(96)]
    public void A_sine_has_the_square_of_its_amplitude_in_any_octave_and_shows_nowhere_else(double frequency)
    {
        var spectrogram = Spectrogram.Of(Sampled(8, time => 5 + (0.5 * Math.Sin(Math.Tau * frequency * time))), new() { Columns = 9 });
        var rows = Enumerable.Range(0, spectrogram.Rows).ToLookup(row => Math.Abs(Math.Log2(spectrogram.Frequency(row) / frequency)) < 0.15);
        Assert.Equal(frequency, Ridge(spectrogram, 4));
        Assert.Equal(0.25, rows[true].Max(row => spectrogram.Power(row, 4)), 1e-3);
        Assert.InRange(rows[false].Max(row => spectrogram.Power(row, 4)), 0, 1e-7);
    }

    [Fact]
    public void A_click_is_sharper_in_time_at_high_frequencies()
    {
        var spectrogram = Spectrogram.Of(Sampled(4, time => time == 2 ? 1 : 0), new() { Levels = 6, Columns = 2048 });
        Assert.InRange((double)Spread(16) / Spread(spectrogram.Rows - 16), 24, 40);

        int Spread(int row)
        {
            double[] power = [.. Enumerable.Range(0, spectrogram.Columns).Select(column => spectrogram.Power(row, column))];
            double threshold = power.Max() / 10;
            return power.Count(value => value > threshold);
        }
    }

    [Fact]
    public void Channels_of_opposite_sign_do_not_cancel()
    {
        double[] tone = Sampled(1, time => Math.Sin(Math.Tau * 3072 * time)).GetSamples();
        var signal = new Signal(tone.Length, 3, Rate, channel => Taps.Scale(tone, channel - 1));
        Assert.Equal(2.0 / 3, Peak(Spectrogram.Of(signal)), 1e-3);
        Assert.Equal(0, Peak(Spectrogram.Of(signal, new() { Channel = 1 })));
        Assert.Contains("only 3 channels", Assert.Throws<ArgumentException>(() => Spectrogram.Of(signal, new() { Channel = 3 })).Message);

        static double Peak(Spectrogram spectrogram) => Enumerable.Range(0, spectrogram.Rows).Max(row => spectrogram.Power(row, 500));
    }

    [Fact]
    public void The_picture_shows_the_chirp_rising_between_labelled_axes()
    {
        var picture = Spectrogram.Of(Sampled(2, time => Math.Sin(Math.Tau * ((100 * time) + (900 * time * time)))), new() { Columns = 200 }).Draw();
        int[] ridge = [.. Enumerable.Range(0, 5).Select(step => Enumerable.Range(25, 550).MaxBy(y => Green(110 + (40 * step), y)))];
        Assert.Equal(ridge.Distinct().OrderDescending(), ridge);
        Assert.InRange(Enumerable.Range(0, picture.Height).Count(y => Green(16, y) < 200), 10, 120);
        Assert.InRange(Enumerable.Range(0, picture.Width).Count(x => Green(x, picture.Height - 18) < 200), 5, 70);

        byte Green(int x, int y) => picture.Pixels.Span[(y * picture.Stride) + (3 * x) + 1];
    }

    [Theory]
    [InlineData(0, null)]
    [InlineData(1e-300, 1e-12)]
    [InlineData(1e100, 1e15)]
    public void The_shortest_and_most_extreme_signals_can_be_drawn(double amplitude, double? rate) =>
        Assert.Equal(640, Spectrogram.Of(new(Taps.Scale(Noise(16, seed: 1), amplitude), rate), new() { Columns = 1 }).Draw(200).Height);

    [Fact]
    public void A_signal_that_is_too_short_is_told_what_it_needs() =>
        Assert.Contains("needs 16", Assert.Throws<ArgumentException>(() => Spectrogram.Of(new(new double[15]))).Message);

    [Fact]
    public void It_can_be_cancelled() =>
        Assert.ThrowsAny<OperationCanceledException>(() => Spectrogram.Of(new(new double[100]), null, new CancellationToken(canceled: true)));

    private static Signal Sampled(int seconds, Func<double, double> wave) => new([.. Enumerable.Range(0, (int)(seconds * Rate)).Select(index => wave(index / Rate))], Rate);

    private static double Ridge(Spectrogram spectrogram, int column) =>
        spectrogram.Frequency(Enumerable.Range(0, spectrogram.Rows).MaxBy(row => spectrogram.Power(row, column)));
}
