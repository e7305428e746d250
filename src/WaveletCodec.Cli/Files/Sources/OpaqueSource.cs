namespace WaveletCodec.Cli.Files.Sources;

/// <summary>Another source without its alpha. 8-bit colours can be laid over white first, as a viewer would show them.</summary>
internal sealed class OpaqueSource(ImageSource source, bool laysOverWhite) : ImageSource
{
    private readonly PixelLayout layout = source.Image.Layout;
    private readonly byte[] row = new byte[Bands.RowBytes(source.Image)];

    public override ImageInfo Image { get; } = source.Image with { Layout = WithoutAlpha(source.Image.Layout) };

    public override void ReadRows(int firstRow, Memory<byte> destination)
    {
        for (var rest = destination.Span; !rest.IsEmpty; rest = rest[Bands.RowBytes(Image)..])
        {
            source.ReadRows(firstRow++, row);
            if (laysOverWhite)
            {
                LayOverWhite();
            }

            Samples.KeepChannels(row, layout, layout.ColorCount, last: false, rest);
        }
    }

    private static PixelLayout WithoutAlpha(PixelLayout layout) => new(layout.ColorCount, layout.SampleType) { MaxValue = layout.MaxValue, HasAlpha = false };

    private void LayOverWhite()
    {
        for (int alpha = layout.ColorCount; alpha < row.Length; alpha += layout.Channels)
        {
            foreach (ref byte color in row.AsSpan(alpha - layout.ColorCount, layout.ColorCount))
            {
                color = (byte)(byte.MaxValue - ((((byte.MaxValue - color) * row[alpha]) + 127) / byte.MaxValue));
            }
        }
    }
}
