namespace WaveletCodec.Files.Formats.Tiff;

/// <summary>Grey with black and white exchanged.</summary>
internal sealed class InvertedSource(ImageSource source) : ChangedSource(source, source.Image)
{
    protected override void Change(Span<byte> pixels, Span<byte> destination)
    {
        pixels.CopyTo(destination);
        var (size, step, white) = (From.BytesPerSample, From.Channels, (uint)From.MaxValue);
        for (int at = 0; at < pixels.Length / size; at += step)
        {
            Samples.Set(destination, size, at, white - Samples.Get(pixels, size, at));
        }
    }
}

/// <summary>Colours divided by their alpha, or multiplied by it. Dividing and then multiplying gives every valid sample back.</summary>
internal sealed class AlphaProductSource(ImageSource source, bool divides) : ChangedSource(source, source.Image)
{
    protected override void Change(Span<byte> pixels, Span<byte> destination)
    {
        pixels.CopyTo(destination);
        var (size, colors, opaque) = (From.BytesPerSample, From.ColorCount, (uint)From.MaxValue);
        for (int last = colors; last < pixels.Length / size; last += colors + 1)
        {
            uint alpha = Samples.Get(pixels, size, last);
            var (factor, divisor) = divides ? (opaque, alpha) : (alpha, opaque);
            for (int at = last - colors; at < last; at++)
            {
                Samples.Set(destination, size, at, divisor == 0 ? 0 : Math.Min(opaque, ((Samples.Get(pixels, size, at) * factor) + (divisor / 2)) / divisor));
            }
        }
    }
}
