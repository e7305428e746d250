using WaveletCodec.Coders.Graphics;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>Codes where samples are missing, as a drawing with a mark for each sample (format, section 10).</summary>
internal static class MissingMarks
{
    private const int TileShift = 10;

    public static PixelTiles Encode(ImageRows image, Effort effort, Workers workers)
    {
        ImageInfo drawing = image.Info with { Layout = RealSamples.LayoutOfMarks(image.Info.Layout) };
        var tiles = new PixelTiles(drawing, TileShift);
        try
        {
            foreach (var (strip, top) in StripBuffer.Of(new ImageRows(drawing, _ => Marks(image, drawing.Layout, workers)), 1 << tiles.Grid.Shift, workers))
            {
                workers.ForEach(tiles.Grid.Columns, (column, _) =>
                {
                    int tile = ((top >> tiles.Grid.Shift) * tiles.Grid.Columns) + column;
                    PixelView marks = strip.Crop(tiles.Grid.Area(tile) with { Y = 0 });
                    if (Enumerable.Range(0, marks.Height).Any(y => marks.Line(0, y).ContainsAnyExcept((byte)0)))
                    {
                        tiles.Add(tile, GraphicsCoder.Encode(marks, new GraphicsSettings(effort), [], workers.Cancellation));
                    }
                });
            }

            return tiles;
        }
        catch
        {
            tiles.Dispose();
            throw;
        }
    }

    private static IEnumerable<Strip> Marks(ImageRows image, PixelLayout marksLayout, Workers workers)
    {
        var real = new RealSamples(image.Info.Layout);
        double[] values = new double[image.Info.Width * marksLayout.Channels];
        byte[] marks = new byte[values.Length];
        var strip = new Strip(new PixelView(marks, image.Info.Width, 1, marksLayout));
        foreach (var (row, _) in StripBuffer.Of(image, 1, workers))
        {
            SampleValues.Read(row.Line(0, 0), image.Info.Layout.SampleType, values);
            for (int index = 0; index < marks.Length; index++)
            {
                marks[index] = real.Mark(values[index]);
            }

            yield return strip;
        }
    }
}
