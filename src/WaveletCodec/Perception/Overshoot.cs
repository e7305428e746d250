using WaveletCodec.Pixels;

namespace WaveletCodec.Perception;

/// <summary>
/// Pushes samples at either end of the range a little past it. The decoder clips them again, and with them the ringing and the
/// noise that would stain a white backdrop, a black sky or an opaque area.
/// </summary>
internal readonly unsafe struct Overshoot(float* row, float least, float most, float push, int count) : IKernel
{
    // The push is a little more than the error that a step leaves in a flat area beside an edge.
    private const float ShareOfStep = 0.14f, LargestShareOfRange = 1 / 16f;

    /// <summary>Changes the first row of each plane, as <see cref="RowReader"/> leaves it.</summary>
    public static void Apply(Plane[] channels, PixelLayout layout, float step)
    {
        float push = Math.Min(step * ShareOfStep, layout.Range * LargestShareOfRange);
        for (int channel = 0; channel < channels.Length; channel++)
        {
            int centre = RowReader.Centre(layout, channel);
            Kernel.Run(new Overshoot(channels[channel].Row(0), layout.MinValue - centre, layout.MaxValue - centre, push, channels[channel].Area.Width));
        }
    }

    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        T low = least, high = most, under = least - push, over = most + push;
        for (nint x = 0; x < count; x += T.Count)
        {
            T value = T.Load(row + x);
            T.IfLess(value, high, T.IfLess(low, value, value, under), over).Store(row + x);
        }
    }
}
