namespace WaveletCodec.Files.Formats.Png;

/// <summary>Adds the alpha that PNG gives by naming one colour as transparent.</summary>
internal sealed class ColorKeySource(ImageSource source, uint[] key)
    : ChangedSource(source, source.Image with { Layout = source.Image.Layout.WithChannels(key.Length + 1, hasAlpha: true) })
{
    protected override void Change(Span<byte> pixels, Span<byte> destination)
    {
        var (size, opaque) = (From.BytesPerSample, (uint)From.MaxValue);
        for (int from = 0, to = 0; from < pixels.Length / size;)
        {
            bool isKey = true;
            foreach (uint transparent in key)
            {
                uint sample = Samples.Get(pixels, size, from++);
                isKey &= sample == transparent;
                Samples.Set(destination, size, to++, sample);
            }

            Samples.Set(destination, size, to++, isKey ? 0 : opaque);
        }
    }
}
