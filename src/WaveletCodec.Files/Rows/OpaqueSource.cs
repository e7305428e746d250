namespace WaveletCodec.Files.Rows;

/// <summary>Another source without its alpha. 8-bit colours can be laid over white first, as a viewer would show them.</summary>
internal sealed class OpaqueSource(ImageSource source, bool laysOverWhite)
    : ChangedSource(source, source.Image with { Layout = source.Image.Layout.WithChannels(source.Image.Layout.ColorCount, hasAlpha: false) })
{
    protected override void Change(Span<byte> pixels, Span<byte> destination)
    {
        int colors = From.ColorCount;
        for (int alpha = colors; laysOverWhite && alpha < pixels.Length; alpha += colors + 1)
        {
            foreach (ref byte color in pixels.Slice(alpha - colors, colors))
            {
                color = (byte)(byte.MaxValue - ((((byte.MaxValue - color) * pixels[alpha]) + 127) / byte.MaxValue));
            }
        }

        Samples.KeepChannels(pixels, From, colors, last: false, destination);
    }
}
