namespace WaveletCodec.Signals;

/// <summary>A signal that can be read at any position, before its start and past its end too.</summary>
internal readonly ref struct ExtendedSignal(ReadOnlySpan<double> samples, SignalExtension extension)
{
    public ReadOnlySpan<double> Samples { get; } = samples;

    public SignalExtension Extension => extension;

    /// <summary>As many samples as <paramref name="scratch"/> holds, copied there only if some lie outside the signal.</summary>
    public ReadOnlySpan<double> Read(int start, Span<double> scratch)
    {
        if (start >= 0 && start <= Samples.Length - scratch.Length)
        {
            return Samples.Slice(start, scratch.Length);
        }

        CopyTo(start, scratch);
        return scratch;
    }

    public void CopyTo(int start, Span<double> destination)
    {
        for (int index = 0; index < destination.Length; index++)
        {
            long position = (long)start + index;
            destination[index] = position >= 0 && position < Samples.Length ? Samples[(int)position] : Outside(position);
        }
    }

    private double Outside(long position)
    {
        if (extension == SignalExtension.Zero)
        {
            return 0;
        }

        long period = extension == SignalExtension.Periodic ? Samples.Length : 2L * Samples.Length;
        long phase = ((position % period) + period) % period;
        return Samples[(int)(phase < Samples.Length ? phase : period - 1 - phase)];
    }
}
