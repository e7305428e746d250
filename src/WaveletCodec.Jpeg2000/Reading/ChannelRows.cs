using WaveletCodec.Jpeg2000.Boxes;
using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Jpeg2000.Lifting;

namespace WaveletCodec.Jpeg2000.Reading;

/// <summary>Makes a row of each of the picture's channels from the components, as the container asks: all of one size, depth and colour space.</summary>
internal sealed unsafe class ChannelRows(DecodePlan plan, ComponentRows components, PixelLayout layout)
{
    private readonly Picture picture = plan.Picture;

    // Where the channels are just the first group's components, its rows are used where they lie.
    private readonly bool isInPlace = layout.Channels == components.Joined
        && plan.Picture.Channels.Index().All(entry => entry.Item.Component == entry.Index && plan.Spacing(entry.Index) == (1, 1));

    private int* cells;

    public nint Stride { get; } = (nint)SampleStrip.Stride(plan.Decoded);

    public int* Cells => cells;

    public Span<int> this[int channel] => new(cells + (channel * Stride), plan.Decoded.Width);

    public void Make(long y)
    {
        cells = isInPlace ? components.Cells(0, y) : cells is not null ? cells : LiftingSteps.NewRow(components.Decoding.Arena, Stride * layout.Channels);
        for (int index = 0; index < layout.Channels; index++)
        {
            var (component, palette, format) = picture.Channels[index];
            Span<int> row = this[index];
            if (!isInPlace)
            {
                Spread(component, y, row);
            }

            foreach (ref int sample in palette is null ? [] : row)
            {
                sample = palette![Math.Clamp(sample, 0, palette.Length - 1)];
            }

            if (format.Depth != picture.Format.Depth || format.IsSigned != picture.Format.IsSigned)
            {
                Deepen(row, format);
            }
        }

        if (picture.IsYcc)
        {
            ConvertYcc();
        }

        for (int index = 0; picture.IsPremultiplied && index < layout.Channels - 1; index++)
        {
            DivideByAlpha(this[index], this[layout.Channels - 1]);
        }

        foreach (ref int sample in new Span<int>(cells, layout.MaxValue < picture.Format.MaxValue ? (int)Stride * layout.Channels : 0))
        {
            sample = Math.Clamp(sample, layout.MinValue, layout.MaxValue);
        }
    }

    // A sample of a subsampled component stands for the pixels from its own to the next sample's.
    private void Spread(int component, long y, Span<int> row)
    {
        (Area window, (int across, int down)) = (plan.Windows[component], plan.Spacing(component));
        if (window.IsEmpty)
        {
            row.Fill(plan.Canvas.Components[component].Centre);
            return;
        }

        Span<int> samples = components.Row(component, Math.Max(y / down, window.Top));
        if (across == 1)
        {
            samples.CopyTo(row);
            return;
        }

        for (int index = 0, x = 0; index < samples.Length; index++)
        {
            for (long end = Math.Min(row.Length, ((window.Left + index + 1) * across) - plan.Decoded.Left); x < end; x++)
            {
                row[x] = samples[index];
            }
        }
    }

    private void Deepen(Span<int> row, Jpeg2000Component format)
    {
        long from = (1L << format.Depth) - 1, to = (1L << picture.Format.Depth) - 1;
        foreach (ref int sample in row)
        {
            sample = picture.Format.MinValue + (int)((((sample - format.MinValue) * to) + (from / 2)) / from);
        }
    }

    // sYCC has the matrix of the irreversible colour transform.
    private void ConvertYcc()
    {
        var rows = new Triple(cells, cells + Stride, cells + (2 * Stride));
        Kernel.Run(new CentreSamples(cells, (float*)cells, 3 * Stride, picture.Format.Centre));
        ColorTransform.Inverse(rows, rows, (int)Stride, isReversible: false);
        ColorTransform.ToSamples(cells, cells, 3 * (int)Stride, picture.Format, isReversible: false);
    }

    private void DivideByAlpha(Span<int> row, Span<int> alpha)
    {
        for (int x = 0; x < row.Length; x++)
        {
            long plain = alpha[x] <= 0 ? 0 : (((long)row[x] * picture.Format.MaxValue) + (alpha[x] / 2)) / alpha[x];
            row[x] = (int)Math.Clamp(plain, picture.Format.MinValue, picture.Format.MaxValue);
        }
    }
}

/// <summary>Turns samples into floats about a centre.</summary>
internal readonly unsafe struct CentreSamples(int* samples, float* result, nint count, float centre) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        for (nint x = 0; x < count; x += T.Count)
        {
            (T.Load(samples + x) - centre).Store(result + x);
        }
    }
}
