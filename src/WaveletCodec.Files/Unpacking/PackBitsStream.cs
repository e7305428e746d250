namespace WaveletCodec.Files.Unpacking;

/// <summary>Runs of one byte, and stretches of bytes as they are (TIFF 6.0, section 9).</summary>
internal sealed class PackBitsStream(Stream coded) : ForwardStream
{
    private const int NoOperation = 128;

    private readonly ByteReader input = new(coded);
    private int left, repeated;

    public override int Read(Span<byte> buffer)
    {
        while (left == 0)
        {
            int header = input.ReadByte();
            (left, repeated) = header < NoOperation ? (header + 1, -1) : header > NoOperation ? (257 - header, input.ReadByte()) : (0, 0);
            if (header < 0)
            {
                return 0;
            }
        }

        buffer = buffer[..Math.Min(left, buffer.Length)];
        left -= buffer.Length;
        buffer.Fill((byte)repeated);
        return repeated < 0 ? input.Read(buffer) : buffer.Length;
    }

    protected override void Dispose(bool disposing)
    {
        input.Dispose();
        base.Dispose(disposing);
    }
}
