using System.Runtime.InteropServices;

namespace WaveletCodec.Cli.Files.Netpbm;

/// <summary>Streams rows to a binary Netpbm file.</summary>
internal static class NetpbmWriter
{
    public static void Write(NetpbmHeader header, ImageSource source, Stream output)
    {
        output.Write(header.ToBytes());
        source.ForEachBand(band =>
        {
            if (header.Image.Layout.BytesPerSample == 2)
            {
                Samples.SwapWithBigEndian(MemoryMarshal.Cast<byte, ushort>(band.Span));
            }

            output.Write(header.IsBitmap ? PackBits(band.Span, header.Image.Width) : band.Span);
        });
    }

    // In place, since a packed byte never lies past the samples that it is made from.
    private static Span<byte> PackBits(Span<byte> samples, int width)
    {
        int length = 0;
        for (int row = 0; row < samples.Length; row += width)
        {
            for (int x = 0; x < width; x += 8)
            {
                int bits = 0;
                for (int bit = 0; bit < Math.Min(8, width - x); bit++)
                {
                    bits |= (samples[row + x + bit] ^ 1) << (7 - bit);
                }

                samples[length++] = (byte)bits;
            }
        }

        return samples[..length];
    }
}
