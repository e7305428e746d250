namespace WaveletCodec.Files.Rows;

/// <summary>Looks indices up in a palette. Colours that are all grey become one channel, and alpha that is opaque throughout goes.</summary>
internal sealed class PaletteSource : ChangedSource
{
    private readonly byte[] entries;

    private PaletteSource(ImageSource indices, ImageInfo image, byte[] entries)
        : base(indices, image) => this.entries = entries;

    /// <summary>The indices are the first channel of their source, which must rewind. A second channel is alpha, and stays.</summary>
    public static PaletteSource Of(ImageSource indices, ushort[][] rgba, SampleType type, CancellationToken cancellation)
    {
        var (stored, metadata) = (indices.Image.Layout, indices.Image.Metadata);
        int size = new PixelLayout(1, type).BytesPerSample, opaque = (1 << (8 * size)) - 1;
        int[] traits = Array.ConvertAll(rgba, entry => (entry[0] != entry[1] || entry[0] != entry[2] ? 1 : 0) | (entry[3] != opaque ? 2 : 0));
        int inUse = TraitsInUse(indices, traits, metadata.NeedsColor ? 1 : 0, cancellation);
        bool hasAlpha = inUse >= 2 || stored.HasAlpha;
        int[] channels = [.. inUse % 2 == 1 ? (int[])[0, 1, 2] : [0], .. hasAlpha ? (int[])[3] : []];
        byte[] entries = new byte[rgba.Length * channels.Length * size];
        for (int at = 0; at < entries.Length / size; at++)
        {
            Samples.Set(entries, size, at, rgba[at / channels.Length][channels[at % channels.Length]]);
        }

        return new(indices, indices.Image with { Layout = new(channels.Length, type) }, entries);
    }

    protected override void Change(Span<byte> pixels, Span<byte> destination)
    {
        var (size, layout) = (From.BytesPerSample, Image.Layout);
        var (pixelBytes, step, hasAlpha) = (layout.BytesPerPixel, From.Channels, From.HasAlpha);
        for (int from = 0, to = 0; to < destination.Length; from += step, to += pixelBytes)
        {
            int entry = (int)Samples.Get(pixels, size, from) * pixelBytes;
            if (entry >= entries.Length)
            {
                throw new InvalidDataException($"The file is damaged: a pixel has colour {entry / pixelBytes}, past the end of its palette.");
            }

            for (int i = 0; i < pixelBytes; i++)
            {
                destination[to + i] = entries[entry + i];
            }

            if (hasAlpha)
            {
                long alpha = (long)Samples.Get(pixels, size, from + step - 1) * layout.MaxValue / From.MaxValue;
                Samples.Set(destination[to..], layout.BytesPerSample, layout.ColorCount, (uint)alpha);
            }
        }
    }

    // Reads only until the pixels have shown every trait that the palette has, which is most often in the first row.
    private static int TraitsInUse(ImageSource indices, int[] traits, int found, CancellationToken cancellation)
    {
        int possible = traits.Aggregate(found, (all, next) => all | next);
        var (size, step) = (indices.Image.Layout.BytesPerSample, indices.Image.Layout.Channels);
        byte[] row = new byte[indices.RowBytes];
        for (int y = 0; y < indices.Image.Height && found != possible; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            indices.ReadRows(y, row.AsSpan());
            for (int at = 0; at < row.Length / size; at += step)
            {
                uint index = Samples.Get(row, size, at);
                found |= index < traits.Length ? traits[index] : 0;
            }
        }

        return found;
    }
}
