using WaveletCodec.Container;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>Stretches a preview to full size, to show where a cut or damaged file has lost its pixels.</summary>
/// <param name="preview">The rows of <paramref name="source"/>.</param>
/// <param name="source">The part of the preview that <see cref="Source"/> names.</param>
/// <param name="area">The full-size pixels to make.</param>
/// <param name="header">The image and its preview.</param>
internal sealed class EnlargingStage(RowCursor preview, Region source, Region area, Header header) : IPixelStage
{
    private readonly RealSamples real = new(header.Layout);
    private readonly double[] small = new double[source.Width * header.Layout.Channels], blend = new double[area.Width * header.Layout.Channels];

    // The preview's latest two rows, stretched along, by the parity of their number.
    private readonly double[][] stretched = [new double[area.Width * header.Layout.Channels], new double[area.Width * header.Layout.Channels]];
    private int nextRow = area.Y, nextSourceRow = source.Y;

    /// <summary>The pixels of the preview that an area is blended from.</summary>
    public static Region Source(Region area, Header header) => area.Shrink(header.PreviewHalvings).Grow(1).Intersect(header.Image.Shrink(header.PreviewHalvings));

    public void Read(PixelBuffer rows)
    {
        for (int y = 0; y < rows.View.Height; y++)
        {
            var (top, bottom, down) = Inpainting.Neighbours(nextRow++, header.PreviewHalvings, source.Bottom);
            for (; nextSourceRow <= bottom; nextSourceRow++)
            {
                Stretch(stretched[nextSourceRow & 1]);
            }

            double[] above = stretched[top & 1], below = stretched[bottom & 1];
            for (int index = 0; index < blend.Length; index++)
            {
                blend[index] = real.Nearest(above[index] + ((below[index] - above[index]) * down));
            }

            SampleValues.Write(blend, header.Layout.SampleType, rows.Line(0, y));
        }
    }

    public void Dispose() => preview.Dispose();

    private void Stretch(double[] row)
    {
        SampleValues.Read(preview.Next(), header.Layout.SampleType, small);
        for (int x = 0, channels = header.Layout.Channels; x < area.Width; x++)
        {
            var (left, right, across) = Inpainting.Neighbours(area.X + x, header.PreviewHalvings, source.Right);
            for (int channel = 0; channel < channels; channel++)
            {
                double first = small[((left - source.X) * channels) + channel], second = small[((right - source.X) * channels) + channel];
                row[(x * channels) + channel] = first + ((second - first) * across);
            }
        }
    }
}
