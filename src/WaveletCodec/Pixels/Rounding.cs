namespace WaveletCodec.Pixels;

/// <summary>How a decoded float becomes a sample of a channel: moved from the centre, rounded with halves upward, and clamped.</summary>
internal readonly struct Rounding(PixelLayout layout, int channel)
{
    private readonly float least = layout.MinValue, most = layout.MaxValue;

    public float Centre { get; } = RowReader.Centre(layout, channel);

    [MethodImpl(Kernel.Inline)]
    public T Apply<T>(T value)
        where T : struct, IFloats<T> => PortableMath.Clamp<T>(T.Floor(value + (Centre + 0.5f)), least, most);
}

/// <summary>Scales floats and makes samples of them.</summary>
internal readonly unsafe struct RoundSamples(float* samples, float gain, Rounding rounding, int* result, int count) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        var (rule, scale) = (rounding, (T)gain);
        for (nint x = 0; x < count; x += T.Count)
        {
            rule.Apply(T.Load(samples + x) * scale).Store(result + x);
        }
    }
}

/// <summary>Moves floats to what <see cref="RowReader"/> would make of their samples.</summary>
internal readonly unsafe struct SnapSamples(float* samples, Rounding rounding, float* result, int count) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        Rounding rule = rounding;
        for (nint x = 0; x < count; x += T.Count)
        {
            (rule.Apply(T.Load(samples + x)) - rule.Centre).Store(result + x);
        }
    }
}
