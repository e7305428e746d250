namespace WaveletCodec.Pixels;

/// <summary>Turns decoded floats into a caller's pixels: rounded, clamped, and in the caller's channels and range.</summary>
internal sealed unsafe class RowWriter(Arena arena, PixelLayout source, int width, float gain)
{
    private readonly nint stride = Integers.RoundUp(width, Kernel.Lanes);
    private readonly int* integers = arena.Allocate<int>((long)Integers.RoundUp(width, Kernel.Lanes) * (source.Channels + 3));

    /// <summary>Refuses a layout that would lose a channel.</summary>
    public static void Check(PixelLayout source, PixelLayout target)
    {
        bool keepsColor = target.ColorChannels == source.ColorChannels || (source.ColorChannels == 1 && target.ColorChannels == 3);
        if (!keepsColor || (source.HasAlpha && !target.HasAlpha))
        {
            throw new ArgumentException($"The file has {Describe(source)}, which a buffer with {Describe(target)} cannot hold.");
        }

        static string Describe(PixelLayout layout) => $"{layout.ColorChannels} channel{(layout.ColorChannels == 1 ? "" : "s")} and {(layout.HasAlpha ? "" : "no ")}alpha";
    }

    /// <summary>Writes the samples from <paramref name="x"/>, <paramref name="y"/> on into a row of the buffer.</summary>
    public void Write(Plane[] channels, int x, int y, PixelBuffer buffer, int row)
    {
        PixelView view = buffer.View;
        PixelLayout layout = view.Layout;
        for (int channel = 0; channel < layout.Channels; channel++)
        {
            int* target = integers + (RowReader.Slot(layout, channel) * stride);
            int from = channel == layout.ColorChannels ? source.ColorChannels : Math.Min(channel, source.ColorChannels - 1);
            if (from == source.Channels)
            {
                new Span<int>(target, width).Fill(layout.MaxValue);
                continue;
            }

            Kernel.Run(new RoundSamples(channels[from].At(x, y), gain, RowReader.Centre(source, from), source.MinValue, source.MaxValue, target, width));
            if (layout.MinValue != source.MinValue || layout.MaxValue != source.MaxValue)
            {
                Rescale(new Span<int>(target, width), layout);
            }
        }

        int planes = layout.IsPlanar ? layout.Channels : 1;
        for (int plane = 0; plane < planes; plane++)
        {
            Span<byte> bytes = buffer.Pixels.Span.Slice(((plane * view.Height) + row) * view.Stride, width * layout.BytesPerPixel / planes);
            SampleKernels.Write(integers + (plane * stride), stride, layout.Channels / planes, layout.SampleType, bytes, Kernel.VectorBits > 0);
        }
    }

    private void Rescale(Span<int> samples, PixelLayout layout)
    {
        (uint from, uint to, int least, int newLeast) = ((uint)source.Range, (uint)layout.Range, source.MinValue, layout.MinValue);
        foreach (ref int sample in samples)
        {
            sample = newLeast + (int)((((uint)(sample - least) * to) + (from / 2)) / from);
        }
    }
}

/// <summary>Scales, rounds halves upward, and clamps.</summary>
internal readonly unsafe struct RoundSamples(float* samples, float gain, float centre, float least, float most, int* result, int count) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        T scale = gain, offset = centre + 0.5f, low = least, high = most;
        for (nint x = 0; x < count; x += T.Count)
        {
            PortableMath.Clamp(T.Floor((T.Load(samples + x) * scale) + offset), low, high).Store(result + x);
        }
    }
}
