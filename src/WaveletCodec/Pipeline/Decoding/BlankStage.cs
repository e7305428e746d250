using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>Gives one pixel everywhere: what shows where no chunk has anything.</summary>
internal sealed class BlankStage : IPixelStage
{
    private readonly byte[] row;

    /// <summary>Mid-grey and opaque, or for 32-bit and float samples zero (format, section 11).</summary>
    public BlankStage(PixelLayout layout, int width, bool isZero = false)
    {
        row = new byte[checked(width * layout.BytesPerPixel)];
        if (!isZero && !layout.IsWide)
        {
            SampleValues.Write([.. Enumerable.Range(0, layout.Channels).Select(channel => (double)RowReader.Centre(layout, channel))], layout.SampleType, row.AsSpan(0, layout.BytesPerPixel));
            for (int done = layout.BytesPerPixel; done < row.Length; done += Math.Min(done, row.Length - done))
            {
                row.AsSpan(0, Math.Min(done, row.Length - done)).CopyTo(row.AsSpan(done));
            }
        }
    }

    public void Read(PixelBuffer rows)
    {
        for (int y = 0; y < rows.View.Height; y++)
        {
            row.CopyTo(rows.Line(0, y));
        }
    }

    public void Dispose()
    {
    }
}
