using WaveletCodec.Pixels;
using WaveletCodec.Transforms;

namespace WaveletCodec.Perception;

/// <summary>
/// Pushes samples at either end of the range a little past it. The decoder clips them again, and with them the ringing and the
/// noise that would stain a white backdrop, a black sky or an opaque area.
/// </summary>
internal static unsafe class Overshoot
{
    // The push is a little more than the error that a step leaves in a flat area beside an edge.
    private const float ShareOfStep = 0.18f, LargestShareOfRange = 1 / 16f;

    /// <summary>Changes the first row of each plane, as <see cref="RowReader"/> leaves it.</summary>
    public static void Apply(Plane[] channels, PixelLayout layout, float step)
    {
        for (int channel = 0; channel < channels.Length; channel++)
        {
            Apply(channels[channel].Row(0), channels[channel].Area.Width, 1, layout, channel, step);
        }
    }

    /// <inheritdoc cref="Apply(Plane[], PixelLayout, float)"/>
    public static void Apply(NarrowPlane[] channels, PixelLayout layout, float step)
    {
        for (int channel = 0; channel < channels.Length; channel++)
        {
            Apply(channels[channel].Row(0), channels[channel].Area.Width, NarrowScales.Sample, layout, channel, step);
        }
    }

    private static void Apply<TValue>(TValue* row, int width, float scale, PixelLayout layout, int channel, float step)
        where TValue : unmanaged
    {
        float push = Math.Min(step * ShareOfStep, layout.Range * LargestShareOfRange), centre = RowReader.Centre(layout, channel);
        Kernel.Run(new PushEnds<TValue>(row, (layout.MinValue - centre) * scale, (layout.MaxValue - centre) * scale, push * scale, width));
    }
}

/// <summary>Moves the values at <paramref name="least"/> and at <paramref name="most"/> outward.</summary>
internal readonly unsafe struct PushEnds<TValue>(TValue* row, float least, float most, float push, int count) : IKernel
    where TValue : unmanaged
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        T low = least, high = most, under = least - push, over = most + push;
        for (TValue* place = row, end = row + count; place < end; place += T.Count)
        {
            T value = Narrow.Load<T, TValue>(place);
            Narrow.Store(T.IfLess(value, high, T.IfLess(low, value, value, under), over), place);
        }
    }
}
