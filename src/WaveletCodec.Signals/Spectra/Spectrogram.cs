using System.Numerics;

namespace WaveletCodec.Signals;

/// <summary>
/// The wavelet spectrogram of Vetterli and Herley's section 4: the power spectrum of each detail band, taken from the
/// stages in the Fourier domain with no inverse FFT. High octaves are sharp in time, and low ones in frequency.
/// </summary>
public sealed class Spectrogram
{
    private const int MostDefaultLevels = 10;

    // Indexed by row, then by column.
    private readonly double[][] power;

    private Spectrogram(Signal signal, int levels, int binsPerOctave, int columns)
    {
        (SampleRate, Levels, BinsPerOctave) = (signal.SampleRate, levels, binsPerOctave);
        Duration = signal.Length / (signal.SampleRate ?? 1);
        power = NewRows((levels * binsPerOctave) + 1, columns);
    }

    /// <summary>The signal's samples a second. If it is null, times are in samples and frequencies in cycles a sample.</summary>
    public double? SampleRate { get; }

    /// <summary>The number of octaves, which end at half the sampling rate.</summary>
    public int Levels { get; }

    /// <summary>The number of rows to an octave. Within it they are evenly spaced.</summary>
    public int BinsPerOctave { get; }

    /// <summary>The number of frequencies.</summary>
    public int Rows => power.Length;

    /// <summary>The number of steps in time.</summary>
    public int Columns => power[0].Length;

    internal double Duration { get; }

    /// <summary>Analyses a signal, on all cores.</summary>
    /// <exception cref="ArgumentException">The signal is too short for the options, or lacks their channel.</exception>
    public static Spectrogram Of(Signal signal, SpectrogramOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(signal);
        options ??= new();
        if (options.Channel >= signal.Channels)
        {
            throw new ArgumentException($"The signal has only {signal.Channels} channel{(signal.Channels == 1 ? "" : "s")}.", nameof(options));
        }

        int bins = options.BinsPerOctave ?? Math.Clamp(1 << BitOperations.Log2((uint)Math.Sqrt(signal.Length) / 2), 4, 32);
        int levels = options.Levels ?? Math.Clamp(BitOperations.Log2((uint)(signal.Length / (2 * bins))), 1, MostDefaultLevels);
        long needed = 2L * bins << levels;
        if (signal.Length < needed)
        {
            throw new ArgumentException(
                $"The signal has {signal.Length} samples, but a spectrogram with {bins} bins to an octave needs {needed} to reach level {levels}.", nameof(signal));
        }

        var spectrogram = new Spectrogram(signal, levels, bins, options.Columns);
        int[] channels = options.Channel is { } only ? [only] : [.. Enumerable.Range(0, signal.Channels)];
        spectrogram.Analyze(signal, channels, options.Filter is { } bank ? new(bank) : SharpBank.Filters, cancellation);
        return spectrogram;
    }

    /// <summary>The frequency of a row, in hertz. Row 0 is the lowest.</summary>
    public double Frequency(int row)
    {
        var (octave, bin) = Math.DivRem(Argument.InRange(row, 0, Rows - 1), BinsPerOctave);
        return Math.ScaleB((SampleRate ?? 1) * (1 + ((double)bin / BinsPerOctave)), octave - Levels - 1);
    }

    /// <summary>The time at the middle of a column, in seconds.</summary>
    public double Time(int column) => (Argument.InRange(column, 0, Columns - 1) + 0.5) * Duration / Columns;

    /// <summary>The power at a frequency and time. A steady sine there gives the square of its amplitude.</summary>
    public double Power(int row, int column) => power[Argument.InRange(row, 0, Rows - 1)][Argument.InRange(column, 0, Columns - 1)];

    /// <summary>Draws the spectrogram as 8-bit RGB, a pixel to a column, with labelled axes and a scale of colours.</summary>
    /// <param name="rangeDecibels">How far below the greatest power the colours reach, from 10 to 200.</param>
    public PixelView Draw(double rangeDecibels = 70) => new SpectrogramPicture(this, Argument.InRange(rangeDecibels, 10, 200)).Draw();

    private static double[][] NewRows(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];

    private void Analyze(Signal signal, int[] channels, PaddedBank bank, CancellationToken cancellation)
    {
        PolyphaseMatrix matrix = bank.AnalysisMatrix;
        var octaves = Enumerable.Range(0, Levels)
            .Select(octave => (Analyzer: new OctaveAnalyzer(matrix, Levels - octave, BinsPerOctave), Power: NewRows(BinsPerOctave + 1, Columns)))
            .ToArray();
        foreach (double[] samples in channels.Select(signal.GetSamples))
        {
            Parallel.ForEach(octaves, new() { CancellationToken = cancellation }, octave => octave.Analyzer.AddPower(samples, octave.Power, cancellation));
        }

        for (int octave = 0; octave < Levels; octave++)
        {
            for (int bin = 0; bin <= BinsPerOctave; bin++)
            {
                // Two octaves share the row at their border, where each sees a sine and its alias as one.
                double share = bin % BinsPerOctave == 0 ? 0.5 : 1;
                Taps.AddMultiple(power[(octave * BinsPerOctave) + bin], octaves[octave].Power[bin], share / channels.Length);
            }
        }
    }
}
