using WaveletCodec.Color;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pixels;

/// <summary>Turns a caller's pixels into what the transform takes: a row of floats per channel, centred on zero.</summary>
internal static unsafe class RowReader
{
    /// <summary>The value that codes as zero: mid-grey, and for alpha opaque. It is also what a lost area shows.</summary>
    public static int Centre(PixelLayout layout, int channel) =>
        channel == layout.ColorChannels ? layout.MaxValue : layout.MinValue + ((layout.Range + 1) / 2);

    /// <summary>Where in a pixel a channel lies.</summary>
    public static int Slot(PixelLayout layout, int channel) => layout.IsBgr && channel < 3 ? 2 - channel : channel;

    /// <summary>Reads row <paramref name="y"/> of a view into the first row of each plane.</summary>
    public static void Read(PixelView view, int y, Plane[] channels) =>
        Read(view.Pixels.Span[(y * view.Stride)..], view.Layout.IsPlanar ? view.Height * view.Stride : 0, view.Width, view.Layout, channels);

    /// <summary>The same for the row at the start of some bytes. In a planar layout its lines are <paramref name="planeStride"/> apart.</summary>
    public static void Read(ReadOnlySpan<byte> bytes, int planeStride, int width, PixelLayout layout, Plane[] channels)
    {
        int pixelSize = layout.PixelSize;
        for (int channel = 0; channel < layout.Channels; channel++)
        {
            int slot = Slot(layout, channel), centre = Centre(layout, channel);
            ReadOnlySpan<byte> row = bytes.Slice(layout.IsPlanar ? slot * planeStride : 0, width * pixelSize);
            SampleKernels.Read(row, pixelSize, layout.IsPlanar ? 0 : slot * layout.BytesPerSample, layout.SampleType, centre, channels[channel].Row(0), Kernel.VectorBits > 0);
            if (layout.Range + 1 != 1 << (8 * layout.BytesPerSample))
            {
                CheckRange(channels[channel].Span(0), layout, centre);
            }
        }
    }

    /// <summary>Reads row <paramref name="y"/> of a view of 8-bit samples into the first row of each plane, for the 16-bit transform.</summary>
    public static void Read(PixelView view, int y, NarrowPlane[] channels)
    {
        PixelLayout layout = view.Layout;
        for (int channel = 0; channel < layout.Channels; channel++)
        {
            int slot = Slot(layout, channel);
            ReadOnlySpan<byte> row = view.Pixels.Span.Slice(((layout.IsPlanar ? slot * view.Height : 0) + y) * view.Stride, view.Width * layout.PixelSize);
            NarrowSamples.Read(row, layout.PixelSize, layout.IsPlanar ? 0 : slot, Centre(layout, channel), channels[channel].Row(0), Kernel.VectorBits > 0);
        }
    }

    /// <summary>Applies the reversible colour transform, or its inverse, to a row of each triple of channels.</summary>
    public static void TransformColor(ChannelGroup[] groups, Plane[] channels, int y, bool isForward)
    {
        foreach (var (first, count) in groups)
        {
            if (count == 3)
            {
                Kernel.Run(new ReversibleColor(channels[first].Row(y), channels[first + 1].Row(y), channels[first + 2].Row(y), channels[first].Area.Width, isForward));
            }
        }
    }

    public static ArgumentException OutOfRange(int sample, PixelLayout layout) =>
        new($"A sample is {sample}, but the image's samples run from {layout.MinValue} to {layout.MaxValue}.");

    private static void CheckRange(ReadOnlySpan<float> samples, PixelLayout layout, int centre)
    {
        float least = layout.MinValue - centre, most = layout.MaxValue - centre;
        foreach (float sample in samples)
        {
            if (sample < least || sample > most)
            {
                throw OutOfRange((int)sample + centre, layout);
            }
        }
    }
}
