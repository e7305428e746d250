namespace WaveletCodec.Signals;

/// <summary>What <see cref="SignalFile"/> cannot tell from a file, or should take otherwise.</summary>
public sealed record SignalFileOptions
{
    /// <summary>The column of a table, by its heading or its number from 1. By default the first of numbers that is not the time.</summary>
    public string? Column { get; init; }

    /// <summary>Samples a second, in place of the rate in a WAV header or of a table's time column.</summary>
    public double? SampleRate { get; init => field = Signal.CheckRate(value); }
}
