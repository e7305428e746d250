using System.Numerics;

namespace WaveletCodec.Signals;

/// <summary>How a <see cref="Spectrogram"/> divides time and frequency. What is null follows from the signal.</summary>
public sealed record SpectrogramOptions
{
    /// <summary>
    /// The bank that splits the octaves, or null for a sharp orthonormal one. What a short filter lets through from the
    /// next octave shows as a mirror image about their border.
    /// </summary>
    public FilterBank? Filter { get; init; }

    /// <summary>The number of octaves below half the sampling rate, from 1 to 20. By default as many as the signal fills, up to 10.</summary>
    public int? Levels { get; init => field = value is { } levels ? Argument.InRange(levels, 1, 20, nameof(Levels)) : null; }

    /// <summary>Rows to an octave: a power of two from 4 to 1024. More are sharper in frequency, and blur time. By default 32, or fewer for a short signal.</summary>
    public int? BinsPerOctave
    {
        get;
        init => field = value is null || (value is >= 4 and <= 1024 && BitOperations.IsPow2(value.Value))
            ? value
            : throw new ArgumentOutOfRangeException(nameof(BinsPerOctave), $"The bins to an octave must be a power of two from 4 to 1024, not {value}.");
    }

    /// <summary>The number of steps in time, from 1 to 16384.</summary>
    public int Columns { get; init => field = Argument.InRange(value, 1, 16384, nameof(Columns)); } = 1000;

    /// <summary>The channel to show, counted from 0, or null for the mean power of all.</summary>
    public int? Channel { get; init => field = value is { } channel ? Argument.InRange(channel, 0, int.MaxValue, nameof(Channel)) : null; }
}
