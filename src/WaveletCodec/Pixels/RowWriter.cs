using WaveletCodec.Transforms;

namespace WaveletCodec.Pixels;

/// <summary>Turns decoded floats into a caller's pixels: rounded, clamped, and in the caller's channels and range.</summary>
internal sealed unsafe class RowWriter(Arena arena, PixelLayout source, int width, float gain)
{
    private readonly nint stride = Integers.RoundUp(width, Kernel.Lanes);
    private readonly int* integers = arena.Allocate<int>((long)Integers.RoundUp(width, Kernel.Lanes) * (source.Channels + 3));

    private Plane[] Widened => field ??= [.. Enumerable.Range(0, source.Channels).Select(_ => new Plane(arena, width, 1))];

    private NarrowPlane Zeros => field ??= new(arena, new Region(0, 0, width, 1), 1);

    /// <summary>Refuses a layout that would lose a channel.</summary>
    public static void Check(PixelLayout source, PixelLayout destination)
    {
        if ((source.IsWide || destination.IsWide) && (source.SampleType != destination.SampleType || source.Channels != destination.Channels))
        {
            throw new ArgumentException(
                $"The file has {source.Channels} {source.SampleType} samples a pixel, and the buffer {destination.Channels} {destination.SampleType}. Floats and 32-bit samples are not converted.");
        }

        bool keepsColor = destination.ColorChannels == source.ColorChannels || (source.ColorChannels == 1 && destination.ColorChannels == 3);
        if (!keepsColor || (source.HasAlpha && !destination.HasAlpha))
        {
            throw new ArgumentException($"The file has {Describe(source)}, which a buffer with {Describe(destination)} cannot hold.");
        }

        static string Describe(PixelLayout layout) => $"{layout.ColorChannels} channel{(layout.ColorChannels == 1 ? "" : "s")} and {(layout.HasAlpha ? "" : "no ")}alpha";
    }

    /// <summary>Writes the samples from <paramref name="x"/>, <paramref name="y"/> on into a row of the buffer.</summary>
    public void Write(Plane[] channels, int x, int y, PixelBuffer buffer, int row)
    {
        PixelLayout layout = buffer.View.Layout;
        for (int channel = 0; channel < layout.Channels; channel++)
        {
            int* destination = integers + (RowReader.Slot(layout, channel) * stride);
            int from = SourceOf(channel, layout);
            if (from == source.Channels)
            {
                new Span<int>(destination, width).Fill(layout.MaxValue);
                continue;
            }

            Kernel.Run(new RoundSamples(channels[from].At(x, y), gain, new Rounding(source, from), destination, width));
            if (layout.MinValue != source.MinValue || layout.MaxValue != source.MaxValue)
            {
                Rescale(new Span<int>(destination, width), layout);
            }
        }

        for (int plane = 0; plane < layout.Planes; plane++)
        {
            Span<byte> bytes = buffer.Line(plane, row)[..(width * layout.PixelSize)];
            SampleKernels.Write(integers + (plane * stride), stride, layout.Channels / layout.Planes, layout.SampleType, bytes, Kernel.VectorBits > 0);
        }
    }

    /// <summary>The same for the 16-bit rows of a picture of 8-bit samples.</summary>
    public void Write(NarrowPlane[] channels, int x, int y, PixelBuffer buffer, int row)
    {
        PixelLayout layout = buffer.View.Layout;
        if (layout is not { SampleType: SampleType.Unsigned8, MaxValue: byte.MaxValue, IsPlanar: false, Channels: <= NarrowSamples.LargestPixel })
        {
            for (int channel = 0; channel < channels.Length; channel++)
            {
                channels[channel].Rows(NarrowScales.Sample).Read(x, y, Widened[channel].Span(0));
            }

            Write(Widened, 0, 0, buffer, row);
            return;
        }

        var rows = (short**)Fence.Stack(stackalloc nint[NarrowSamples.LargestPixel]);
        short* centres = Fence.Stack(stackalloc short[NarrowSamples.LargestPixel]);
        for (int channel = 0; channel < NarrowSamples.LargestPixel; channel++)
        {
            // A file's missing alpha is zero about its centre, which is opaque.
            int from = SourceOf(channel, layout), slot = RowReader.Slot(layout, channel);
            rows[slot] = from < source.Channels ? channels[from].At(x, y) : Zeros.Row(0);
            centres[slot] = (short)RowReader.Centre(source, from);
        }

        Kernel.RunOnShorts(new GatherPixels(rows, centres, (short*)integers, width));
        NarrowSamples.CloseGaps((byte*)integers, layout.PixelSize, buffer.Line(0, row)[..(width * layout.PixelSize)], Kernel.VectorBits > 0);
    }

    private int SourceOf(int channel, PixelLayout layout) => channel == layout.ColorChannels ? source.ColorChannels : Math.Min(channel, source.ColorChannels - 1);

    private void Rescale(Span<int> samples, PixelLayout layout)
    {
        (uint from, uint to, int least, int newLeast) = ((uint)source.Range, (uint)layout.Range, source.MinValue, layout.MinValue);
        foreach (ref int sample in samples)
        {
            sample = newLeast + (int)((((uint)(sample - least) * to) + (from / 2)) / from);
        }
    }
}
