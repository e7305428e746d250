using System.Buffers;

namespace WaveletCodec.Pixels;

/// <summary>One row of pixels as doubles in a file's order of channels, for work that must suit every layout and need not be quick.</summary>
internal sealed class ValueRow(PixelLayout layout, int width) : IDisposable
{
    private readonly byte[] bytes = ArrayPool<byte>.Shared.Rent(width * layout.BytesPerPixel);
    private readonly double[] values = ArrayPool<double>.Shared.Rent(width * layout.Channels);

    public Span<double> Values => values.AsSpan(0, width * layout.Channels);

    private Span<byte> Bytes => bytes.AsSpan(0, width * layout.BytesPerPixel);

    public Span<double> Read(PixelView view, int y)
    {
        ChannelOrder.Gather(view, y, Bytes);
        SampleValues.Read(Bytes, layout.SampleType, Values);
        return Values;
    }

    /// <summary>Rounds each value to the nearest sample, and leaves missing ones as they are.</summary>
    public void Write(PixelBuffer buffer, int y)
    {
        var real = new RealSamples(layout);
        foreach (ref double value in Values)
        {
            value = real.Contains(value) ? real.Nearest(value) : value;
        }

        SampleValues.Write(Values, layout.SampleType, Bytes);
        ChannelOrder.Scatter(Bytes, buffer, y);
    }

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(bytes);
        ArrayPool<double>.Shared.Return(values);
    }
}
