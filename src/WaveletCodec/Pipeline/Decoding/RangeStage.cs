using System.Runtime.InteropServices;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>Turns the wavelet's 16-bit places into the image's samples, and puts missing ones back (format, section 10).</summary>
/// <param name="places">The wavelet's picture.</param>
/// <param name="marks">A byte for each sample, as <see cref="RealSamples.Mark"/> gives it, or null if none is missing.</param>
/// <param name="ranges">What the places stand for.</param>
/// <param name="layout">The image's samples.</param>
internal sealed class RangeStage(RowCursor places, RowCursor? marks, SampleRanges ranges, PixelLayout layout) : IPixelStage
{
    private readonly RealSamples real = new(layout);
    private double[]? values;

    public void Read(PixelBuffer rows)
    {
        values ??= new double[rows.View.Width * layout.Channels];
        for (int y = 0; y < rows.View.Height; y++)
        {
            Convert(MemoryMarshal.Cast<byte, ushort>(places.Next()), marks is null ? [] : marks.Next(), values);
            SampleValues.Write(values, layout.SampleType, rows.Line(0, y));
        }
    }

    public void Dispose()
    {
        places.Dispose();
        marks?.Dispose();
    }

    [MethodImpl(Kernel.Hot)]
    private void Convert(ReadOnlySpan<ushort> row, ReadOnlySpan<byte> rowMarks, Span<double> result)
    {
        for (int channel = 0, channels = layout.Channels; channel < channels; channel++)
        {
            for (int index = channel; index < row.Length; index += channels)
            {
                result[index] = real.Nearest(ranges.ToValue(row[index], channel));
            }
        }

        for (int index = 0; index < rowMarks.Length; index++)
        {
            result[index] = real.Marked(rowMarks[index], result[index]);
        }
    }
}
