namespace WaveletCodec.Pixels;

/// <summary>
/// Shrinks a picture row by row. Each new pixel is the mean of the area that it covers, with colours weighted by their alpha and missing
/// samples left out.
/// </summary>
internal sealed class AreaResizer(int width, int height, PixelBuffer destination) : IDisposable
{
    private readonly PixelLayout layout = destination.View.Layout;
    private readonly ValueRow given = new(destination.View.Layout, width), made = new(destination.View.Layout, destination.View.Width);
    private readonly (double Sum, double Weight)[] totals = new (double, double)[destination.View.Width * destination.View.Layout.Channels];
    private int rowsAdded;

    public void Add(PixelView rows, int count)
    {
        for (int y = 0; y < count; y++, rowsAdded++)
        {
            Span<double> values = given.Read(rows, y);
            var (row, inside, beyond) = Overlap(rowsAdded, height, destination.View.Height);
            AddRow(values, inside);
            if ((rowsAdded + 1L) * destination.View.Height >= (row + 1L) * height)
            {
                WriteRow(row);
                AddRow(values, beyond);
            }
        }
    }

    public void Dispose()
    {
        given.Dispose();
        made.Dispose();
    }

    // An old pixel is `to` units long and a new one `from`, so it lies in one new pixel and perhaps the next.
    private static (int Place, long Inside, long Beyond) Overlap(long index, long from, long to)
    {
        long place = index * to / from, inside = Math.Min(to, ((place + 1) * from) - (index * to));
        return ((int)place, inside, to - inside);
    }

    private void AddRow(ReadOnlySpan<double> values, double share)
    {
        // Wholly transparent areas keep their colours.
        const double LeastOpacity = 1e-9;
        var real = new RealSamples(layout);
        (int channels, int colors, double clear) = (layout.Channels, layout.ColorChannels, layout.IsFloat ? 0 : layout.Least);
        for (int x = 0; x < width && share > 0; x++)
        {
            ReadOnlySpan<double> pixel = values.Slice(x * channels, channels);
            var (column, inside, beyond) = Overlap(x, width, destination.View.Width);
            double opacity = colors < channels && real.Contains(pixel[^1]) ? Math.Max(LeastOpacity, pixel[^1] - clear) : 1;
            for (int channel = 0, place = column * channels; channel < channels; channel++, place++)
            {
                if (real.Contains(pixel[channel]))
                {
                    double weight = channel < colors ? share * opacity : share;
                    Add(place, pixel[channel], weight * inside);
                    Add(beyond > 0 ? place + channels : place, pixel[channel], weight * beyond);
                }
            }
        }
    }

    private void Add(int place, double value, double weight) => totals[place] = (totals[place].Sum + (value * weight), totals[place].Weight + weight);

    private void WriteRow(int row)
    {
        var real = new RealSamples(layout);
        for (int place = 0; place < totals.Length; place++)
        {
            made.Values[place] = totals[place].Weight > 0 ? real.Nearest(totals[place].Sum / totals[place].Weight) : layout.NoData ?? double.NaN;
        }

        made.Write(destination, row);
        Array.Clear(totals);
    }
}
