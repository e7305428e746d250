namespace WaveletCodec.Signals;

/// <summary>Evenly spaced samples in one or more channels. <see cref="SignalFile"/> reads one from a file.</summary>
public sealed class Signal
{
    internal const double MinSampleRate = 1e-12;
    internal const double MaxSampleRate = 1e15;

    /// <summary>Larger samples would overflow when their power is summed.</summary>
    internal const double MaxSample = 1e100;

    private readonly Func<int, double[]> readChannel;

    /// <summary>Copies samples into a signal of one channel.</summary>
    /// <param name="samples">At least one, each a number no larger in size than 1e100.</param>
    /// <param name="sampleRate">Samples a second, or null if that is not known.</param>
    public Signal(ReadOnlySpan<double> samples, double? sampleRate = null)
    {
        double[] copy = samples.ToArray();
        if (copy.Length == 0 || !Array.TrueForAll(copy, IsSample))
        {
            throw new ArgumentException("A signal needs at least one sample, and each must be a number no larger in size than 1e100.", nameof(samples));
        }

        (Length, Channels, SampleRate, readChannel) = (copy.Length, 1, CheckRate(sampleRate), _ => [.. copy]);
    }

    internal Signal(int length, int channels, double sampleRate, Func<int, double[]> readChannel) =>
        (Length, Channels, SampleRate, this.readChannel) = (length, channels, sampleRate, readChannel);

    /// <summary>The number of samples in each channel.</summary>
    public int Length { get; }

    /// <summary>The number of channels, at least one.</summary>
    public int Channels { get; }

    /// <summary>Samples a second, or null if that is not known.</summary>
    public double? SampleRate { get; }

    /// <summary>For a signal from a table, the heading of its column, or else its number from 1.</summary>
    public string? Column { get; internal init; }

    /// <summary>Returns a new array with the samples of a channel, counted from 0. Integer PCM is scaled to lie from -1 to 1.</summary>
    public double[] GetSamples(int channel = 0) => readChannel(Argument.InRange(channel, 0, Channels - 1));

    internal static bool IsSample(double value) => Math.Abs(value) <= MaxSample;

    internal static double? CheckRate(double? sampleRate) =>
        sampleRate is { } rate ? Argument.InRange(rate, MinSampleRate, MaxSampleRate, nameof(SampleRate)) : null;
}
