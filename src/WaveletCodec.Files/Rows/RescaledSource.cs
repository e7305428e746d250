namespace WaveletCodec.Files.Rows;

/// <summary>Whole numbers of up to 16 bits, stretched over another range. Grey is repeated where the new layout has colour.</summary>
internal sealed class RescaledSource(ImageSource source, PixelLayout layout) : ChangedSource(source, source.Image with { Layout = layout })
{
    protected override void Change(Span<byte> pixels, Span<byte> destination)
    {
        long range = From.MaxValue - From.MinValue, newRange = layout.MaxValue - layout.MinValue;
        int size = From.BytesPerSample, mask = (1 << (8 * size)) - 1, to = 0;
        for (int first = 0; first < pixels.Length / size; first += From.Channels)
        {
            for (int channel = 0; channel < layout.Channels; channel++)
            {
                int from = channel < layout.ColorCount ? Math.Min(channel, From.ColorCount - 1) : From.ColorCount;
                long level = (Samples.Get(pixels, size, first + from) - From.MinValue) & mask;
                Samples.Set(destination, layout.BytesPerSample, to++, (uint)(layout.MinValue + (((level * newRange) + (range / 2)) / range)));
            }
        }
    }
}
