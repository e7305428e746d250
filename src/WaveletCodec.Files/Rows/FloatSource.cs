namespace WaveletCodec.Files.Rows;

/// <summary>Samples of up to 16 bits as 32-bit floats: half floats with their values, and unsigned whole numbers from 0 to 1.</summary>
internal sealed class FloatSource(ImageSource source)
    : ChangedSource(source, source.Image with { Layout = new(source.Image.Layout.Channels, SampleType.Float32) { HasAlpha = source.Image.Layout.HasAlpha } })
{
    protected override void Change(Span<byte> pixels, Span<byte> destination)
    {
        var floats = MemoryMarshal.Cast<byte, float>(destination);
        var (size, isHalf, most) = (From.BytesPerSample, From.Kind == NumberKind.Float, (float)From.MaxValue);
        for (int at = 0; at < floats.Length; at++)
        {
            uint sample = Samples.Get(pixels, size, at);
            floats[at] = isHalf ? (float)BitConverter.UInt16BitsToHalf((ushort)sample) : sample / most;
        }
    }
}
