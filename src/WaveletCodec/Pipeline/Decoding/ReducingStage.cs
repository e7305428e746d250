using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>Reduces a picture that has no levels to leave out, by averaging squares of its full-size pixels (format, section 11).</summary>
internal sealed class ReducingStage(RowCursor input, Region area, PixelLayout layout, int halvings) : IPixelStage
{
    private readonly BoxReducer reducer = new(layout, area.Width, halvings);
    private int rowsLeft = area.Height;

    public void Read(PixelBuffer rows)
    {
        for (int y = 0; y < rows.View.Height; y++)
        {
            for (; rowsLeft > 0 && reducer.RowsAdded < 1 << halvings; rowsLeft--)
            {
                Checkpoint.Pass();
                reducer.Add(input.Next());
            }

            reducer.Take(rows.Line(0, y));
        }
    }

    public void Dispose() => input.Dispose();
}
