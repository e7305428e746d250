namespace WaveletCodec.Files.Formats.Jpeg;

/// <summary>The digest that names an XMP extension (RFC 1321). The runtime's needs OpenSSL, which a system may lack or forbid.</summary>
internal static class Md5
{
    private static ReadOnlySpan<byte> Rotations => [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];

    public static byte[] Of(ReadOnlySpan<byte> message)
    {
        byte[] padded = [.. message, 0x80, .. new byte[(55 - message.Length) & 63], .. ByteOrder.Little(8L * message.Length, 8)];
        uint[] sines = [.. Enumerable.Range(1, 64).Select(step => (uint)(Math.Abs(Math.Sin(step)) * (1L << 32)))];
        uint[] state = [0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476];
        for (int block = 0; block < padded.Length; block += 64)
        {
            var (a, b, c, d) = (state[0], state[1], state[2], state[3]);
            for (int step = 0; step < 64; step++)
            {
                var (mixed, word) = (step / 16) switch
                {
                    0 => ((b & c) | (~b & d), step),
                    1 => ((b & d) | (c & ~d), (5 * step) + 1),
                    2 => (b ^ c ^ d, (3 * step) + 5),
                    _ => (c ^ (b | ~d), 7 * step),
                };
                uint sum = a + mixed + sines[step] + BinaryPrimitives.ReadUInt32LittleEndian(padded.AsSpan(block + (4 * (word % 16))));
                (a, b, c, d) = (d, b + uint.RotateLeft(sum, Rotations[(4 * (step / 16)) + (step % 4)]), b, c);
            }

            state = [state[0] + a, state[1] + b, state[2] + c, state[3] + d];
        }

        return [.. state.SelectMany(word => ByteOrder.Little(word, 4))];
    }
}
