using System.Runtime.InteropServices;
using WaveletCodec.Container;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>An image as the wavelet takes it: each sample as its 16-bit place in the range in use, with the holes of missing ones filled.</summary>
internal sealed class RangedImage(ImageRows image, SampleSurvey survey, SampleRanges ranges, Workers workers)
{
    // Holes are filled a strip at a time, about a coarse map of the whole image that keeps the strips in step.
    private const int StripRows = 64, LeastCellShift = 4, MostCells = 1 << 20;

    private readonly PixelLayout layout = image.Info.Layout;
    private readonly RealSamples real = new(image.Info.Layout);
    private readonly int width = image.Info.Width, cellShift = CellShift(image.Info);
    private float[][]? maps;

    public ImageRows Rows => new(image.Info with { Layout = SampleRanges.LayoutFor(layout) }, _ => Strips());

    private int MapWidth => Integers.ShiftUp(width, cellShift);

    /// <summary>Codes the places at a quality, with steps that follow the bulk of the samples.</summary>
    public CodedImage Encode(EncodeOptions options, double quality)
    {
        float step = Math.Max(1, EncoderChoices.Step(quality, Rows.Info.Layout) * (float)survey.BulkShare());
        return AsImage(new SinglePass(Rows.Info, options, step, workers).Encode(Rows, workers));
    }

    /// <summary>Makes a file of the places into a file of the image.</summary>
    public CodedImage AsImage(CodedImage places) => new(places.Header with { Layout = layout.InFileOrder, Ranges = ranges }, image.Info.Metadata, places.Chunks);

    private static int CellShift(ImageInfo image)
    {
        int shift = LeastCellShift;
        while ((long)Integers.ShiftUp(image.Width, shift) * Integers.ShiftUp(image.Height, shift) * image.Layout.Channels > MostCells)
        {
            shift++;
        }

        return shift;
    }

    private IEnumerable<Strip> Strips()
    {
        maps ??= survey.HasMissing ? MakeMaps() : [];
        using var memory = new PooledPixels(width, Math.Min(StripRows, image.Info.Height), Rows.Info.Layout, mayBeShorter: true);
        foreach (var (channels, top, count) in Places(memory.Buffer.View.Height))
        {
            PixelBuffer strip = memory.Top(count);
            workers.ForEach(channels.Length, (channel, _) => FillHoles(channels[channel].AsSpan(0, count * width), channel, top));
            Interleave(channels, MemoryMarshal.Cast<byte, ushort>(strip.Pixels.Span));
            yield return new Strip(strip.View);
        }
    }

    // Strips of each channel's places, with NaN for those that are missing.
    private IEnumerable<(float[][] Channels, int Top, int Count)> Places(int rows)
    {
        float[][] channels = [.. ranges.Channels.Select(_ => new float[rows * width])];
        double[] values = new double[width * channels.Length];
        foreach (var (strip, top) in StripBuffer.Of(image, rows, workers))
        {
            for (int y = 0; y < strip.Height; y++)
            {
                SampleValues.Read(strip.Line(0, y), layout.SampleType, values);
                for (int channel = 0; channel < channels.Length; channel++)
                {
                    Place(values, channel, channels[channel].AsSpan(y * width, width));
                }
            }

            yield return (channels, top, strip.Height);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Place(ReadOnlySpan<double> values, int channel, Span<float> row)
    {
        for (int x = 0, channels = layout.Channels; x < row.Length; x++)
        {
            double value = values[(x * channels) + channel];
            row[x] = real.Contains(value) ? (float)ranges.ToPlace(value, channel) : float.NaN;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void Interleave(float[][] channels, Span<ushort> samples)
    {
        for (int channel = 0; channel < channels.Length; channel++)
        {
            float[] places = channels[channel];
            for (int index = channel, place = 0; index < samples.Length; index += channels.Length)
            {
                samples[index] = (ushort)Math.Clamp((int)(places[place++] + 0.5f), 0, SampleRanges.Steps);
            }
        }
    }

    // The mean of each cell's real samples, and between those a smooth guess.
    private float[][] MakeMaps()
    {
        int cells = MapWidth * Integers.ShiftUp(image.Info.Height, cellShift);
        var sums = new (double Total, long Count)[layout.Channels, cells];
        foreach (var (channels, y, _) in Places(1))
        {
            for (int channel = 0; channel < channels.Length; channel++)
            {
                for (int x = 0; x < width; x++)
                {
                    ref var sum = ref sums[channel, ((y >> cellShift) * MapWidth) + (x >> cellShift)];
                    sum = float.IsNaN(channels[channel][x]) ? sum : (sum.Total + channels[channel][x], sum.Count + 1);
                }
            }
        }

        return [.. Enumerable.Range(0, layout.Channels).Select(channel =>
        {
            float[] map = [.. Enumerable.Range(0, cells).Select(cell => (float)(sums[channel, cell].Total / sums[channel, cell].Count))];
            Inpainting.Fill(map, MapWidth, levels: 32);
            return map;
        })];
    }

    // Near real samples a hole follows them, and further in it settles on the map.
    private void FillHoles(Span<float> places, int channel, int top)
    {
        if (!survey.HasMissing || !places.Contains(float.NaN))
        {
            return;
        }

        float[] guesses = new float[places.Length], differences = new float[places.Length];
        for (int index = 0; index < places.Length; index++)
        {
            guesses[index] = Inpainting.Between(maps![channel], MapWidth, index % width, top + (index / width), cellShift);
            differences[index] = places[index] - guesses[index];
        }

        Inpainting.Fill(differences, width, LeastCellShift);
        for (int index = 0; index < places.Length; index++)
        {
            places[index] = float.IsNaN(places[index]) ? guesses[index] + differences[index] : places[index];
        }
    }
}
