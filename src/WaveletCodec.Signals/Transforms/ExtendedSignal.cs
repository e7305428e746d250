namespace WaveletCodec.Signals;

/// <summary>A signal that can be read at any position, before its start and past its end too.</summary>
internal readonly ref struct ExtendedSignal(ReadOnlySpan<double> samples, SignalExtension extension)
{
    public ReadOnlySpan<double> Samples { get; } = samples;

    public SignalExtension Extension => extension;

    /// <summary>As many samples as <paramref name="scratch"/> holds, copied there only if some lie outside the signal.</summary>
    public ReadOnlySpan<double> Read(int start, Span<double> scratch)
    {
        int first = Math.Clamp(-start, 0, scratch.Length);
        int end = (int)Math.Clamp((long)Samples.Length - start, first, scratch.Length);
        var inside = first < end ? Samples[(start + first)..(start + end)] : [];
        if (inside.Length == scratch.Length)
        {
            return inside;
        }

        Extend(start, scratch[..first]);
        inside.CopyTo(scratch[first..]);
        Extend(start + end, scratch[end..]);
        return scratch;
    }

    private void Extend(int start, Span<double> outside)
    {
        if (extension == SignalExtension.Zero)
        {
            outside.Clear();
            return;
        }

        long period = extension == SignalExtension.Periodic ? Samples.Length : 2L * Samples.Length;
        long phase = ((start % period) + period) % period;
        foreach (ref double sample in outside)
        {
            sample = Samples[(int)(phase < Samples.Length ? phase : period - 1 - phase)];
            phase = phase + 1 < period ? phase + 1 : 0;
        }
    }
}
