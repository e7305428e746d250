namespace WaveletCodec.Files.Formats.Netpbm;

/// <summary>Streams rows to a binary Netpbm file.</summary>
internal static class NetpbmWriter
{
    public const int Bitmap = 4, Grey = 5, Color = 6, Arbitrary = 7;

    /// <summary>Whichever of PGM, PPM and PAM fits a page.</summary>
    public static int KindFor(OutputPage page) => page.Image.Layout switch
    {
        _ when page.Metadata.Left.Extras.ContainsKey(Extras.TupleType) || page.Metadata.Left.TiffField(Tag.Photometric) is not null => Arbitrary,
        { Channels: 1 } => Grey,
        { Channels: 3, HasAlpha: false } => Color,
        _ => Arbitrary,
    };

    public static void Write(int kind, OutputPage page, Stream output, FileWork work)
    {
        var header = new NetpbmHeader(kind, page.Image);
        byte[] start = header.ToBytes(page.Metadata);
        (output as IReservingStream)?.Reserve(start.Length + (header.LeastRowBytes * page.Image.Height));
        output.Write(start);
        page.Rows.ForEachBatch(
            rows =>
            {
                ByteOrder.Convert(rows.Span, page.Image.Layout.BytesPerSample, isBigEndian: true);
                output.Write(header.IsBitmap ? PackBits(rows.Span, page.Image.Width) : rows.Span);
            },
            work.Cancellation);
    }

    // In place. In a bitmap 1 is black.
    private static Span<byte> PackBits(Span<byte> samples, int width)
    {
        foreach (ref byte sample in samples)
        {
            sample ^= 1;
        }

        int length = 0;
        for (int row = 0; row < samples.Length; row += width, length += Samples.PackedBytes(width, bits: 1))
        {
            Samples.Pack(samples.Slice(row, width), size: 1, bits: 1, samples[length..]);
        }

        return samples[..length];
    }
}
