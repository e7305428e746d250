using System.Runtime.InteropServices;
using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Pixels;
using Plane = WaveletCodec.Support.Plane;

namespace WaveletCodec.Jpeg2000.Reading;

/// <summary>The last stage of a decode: it fills a caller's buffer with the picture's channels.</summary>
internal sealed unsafe class PictureRows : IDisposable
{
    private readonly DecodePlan plan;
    private readonly ComponentRows components;
    private ChannelRows? channels;
    private RowWriter? converter;
    private Plane[] planes = [];
    private long[] sums = [];
    private int rowsDone;

    public PictureRows(DecodePlan plan)
    {
        PixelLayout layout = plan.Picture.Layout
            ?? throw new UnsupportedFileException($"The JPEG 2000 file has {plan.Picture.Obstacle}, so it can be decoded only as separate components.");
        Image = new(plan.Output.Width, plan.Output.Height, layout) { Metadata = plan.File.Wrapper.Metadata };
        (this.plan, components) = (plan, new(plan));
        components.UseOnly(plan.Picture.Channels.Select(channel => channel.Component));
    }

    public ImageInfo Image { get; }

    public IReadOnlyList<Loss> Losses => components.Losses;

    public int Read(PixelBuffer buffer, CancellationToken cancellation)
    {
        using Call call = components.Decoding.Start(cancellation);
        return Bitmaps.Fill(Image.Layout, buffer, ReadPlain);
    }

    /// <summary>All rows, in memory that counts against the limit.</summary>
    public DecodedImage ReadAll(CancellationToken cancellation)
    {
        using var memory = MemoryBudget.Use(plan.Memory);
        plan.Memory.Check((long)Image.Width * Image.Height * Image.Layout.BytesPerPixel);
        return new(Image, buffer =>
        {
            Read(buffer, cancellation);
            return Losses;
        });
    }

    public void Dispose() => components.Dispose();

    private int ReadPlain(PixelBuffer buffer)
    {
        channels ??= new(plan, components, Image.Layout);
        int count = Math.Min(buffer.View.Height, Image.Height - rowsDone);
        for (int row = 0; row < count; row++)
        {
            if (plan.Averaged == 0)
            {
                channels.Make(plan.Output.Top + rowsDone);
            }
            else
            {
                Average(channels, plan.Output.Top + rowsDone);
            }

            Write(channels, buffer, row);
            if (++rowsDone % 64 == 0 || rowsDone == Image.Height)
            {
                plan.Options.Progress?.Report((double)rowsDone / Image.Height);
            }
        }

        return count;
    }

    private static void WriteWide(ChannelRows rows, PixelBuffer buffer, int row)
    {
        PixelLayout layout = buffer.View.Layout;
        for (int channel = 0, spacing = layout.Channels / layout.Planes; channel < layout.Channels; channel++)
        {
            (int plane, int offset) = Math.DivRem(RowReader.Slot(layout, channel), spacing);
            Span<int> samples = rows[channel], line = MemoryMarshal.Cast<byte, int>(buffer.Line(plane, row));
            for (int x = 0; x < buffer.View.Width; x++)
            {
                line[(x * spacing) + offset] = samples[x];
            }
        }
    }

    private void Average(ChannelRows rows, long y)
    {
        Shifts size = new(plan.Averaged, plan.Averaged);
        Area first = Area.Cell(plan.Output.Left, y, size).Intersect(plan.Decoded);
        sums = sums.Length > 0 ? sums : new long[Image.Width * Image.Layout.Channels];
        for (long source = first.Top; source < first.Bottom; source++)
        {
            rows.Make(source);
            for (int channel = 0; channel < Image.Layout.Channels; channel++)
            {
                Span<int> row = rows[channel];
                for (int x = 0; x < row.Length; x++)
                {
                    sums[(channel * Image.Width) + (x >> size.X)] += row[x] - plan.Picture.Format.MinValue;
                }
            }
        }

        for (int index = 0; index < sums.Length; index++)
        {
            (int channel, int x) = Math.DivRem(index, Image.Width);
            long count = (long)Area.Cell(plan.Output.Left + x, y, size).Intersect(plan.Decoded).Width * first.Height;
            (rows[channel][x], sums[index]) = ((int)((sums[index] + (count / 2)) / count) + plan.Picture.Format.MinValue, 0);
        }
    }

    private void Write(ChannelRows rows, PixelBuffer buffer, int row)
    {
        PixelLayout layout = Image.Layout;
        if (layout.IsWide)
        {
            WriteWide(rows, buffer, row);
            return;
        }

        if (buffer.View.Layout == layout)
        {
            SampleKernels.Write(rows.Cells, rows.Stride, layout.Channels, layout.SampleType, buffer.Line(0, row), Kernel.VectorBits > 0);
            return;
        }

        if (converter is null)
        {
            converter = new(components.Decoding.Arena, layout, Image.Width, 1);
            planes = [.. Enumerable.Range(0, layout.Channels).Select(_ => new Plane(components.Decoding.Arena, Image.Width, 1))];
        }

        for (int channel = 0; channel < planes.Length; channel++)
        {
            Kernel.Run(new CentreSamples(rows.Cells + (channel * rows.Stride), planes[channel].Row(0), Image.Width, RowReader.Centre(layout, channel)));
        }

        converter.Write(planes, 0, 0, buffer, row);
    }
}
