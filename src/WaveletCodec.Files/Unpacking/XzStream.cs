using SharpCompress.Compressors.LZMA;

namespace WaveletCodec.Files.Unpacking;

/// <summary>
/// The blocks of an .xz stream, which TIFF calls LZMA (The .xz File Format, sections 2 and 3). The library decodes LZMA2, but its own
/// reader of .xz lacks the delta filter, which libtiff always puts in front.
/// </summary>
/// <param name="coded">The stream, from its signature on.</param>
/// <param name="mostBytes">How much will be read. No larger dictionary is made, whatever a block asks for.</param>
internal sealed class XzStream(Stream coded, long mostBytes) : ForwardStream
{
    private const int DeltaFilter = 3, Lzma2Filter = 0x21, Crc32 = 1, Crc64 = 4, LargestDictionary = 32;

    private static readonly ulong[] Crc32Table = CrcTable(0xEDB88320), Crc64Table = CrcTable(0xC96C5795D7870F42);

    private readonly Counted input = new(new BufferedStream(coded));
    private readonly byte[] history = new byte[256];
    private LzmaStream? block;
    private int checkKind = -1, distance;
    private byte place;
    private ulong check;
    private bool hasEnded;

    private ulong CheckMask => checkKind == Crc32 ? uint.MaxValue : ulong.MaxValue;

    public override int Read(Span<byte> buffer)
    {
        while (!buffer.IsEmpty && !hasEnded && (block ??= OpenBlock()) is not null)
        {
            if (block!.Read(buffer) is > 0 and int count)
            {
                Finish(buffer[..count]);
                return count;
            }

            CloseBlock();
        }

        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        block?.Dispose();
        base.Dispose(disposing);
    }

    private static ulong[] CrcTable(ulong polynomial) =>
        [.. Enumerable.Range(0, 256).Select(value => Enumerable.Range(0, 8).Aggregate((ulong)value, (rest, _) => (rest >> 1) ^ ((rest & 1) * polynomial)))];

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException("The .xz stream is damaged.");
        }
    }

    private LzmaStream? OpenBlock()
    {
        if (checkKind < 0)
        {
            byte[] start = Take(12);
            Require(start.AsSpan().StartsWith((ReadOnlySpan<byte>)[0xFD, .. "7zXZ\0"u8]));
            checkKind = start[7] & 15;
        }

        // A size of zero starts the index, which follows the last block.
        byte size = Take(1)[0];
        if (hasEnded = size == 0)
        {
            return null;
        }

        byte[] header = [size, .. Take((4 * size) + 3)];
        Require(System.IO.Hashing.Crc32.HashToUInt32(header.AsSpan(..^4)) == ByteOrder.Little(header.AsSpan(^4..)));
        int at = 2;
        for (int sizes = int.PopCount(header[1] >> 6); sizes > 0 && at < header.Length; at++)
        {
            sizes -= header[at] < 0x80 ? 1 : 0;
        }

        (distance, int dictionary) = (header[1] & 3, header[at..]) switch
        {
            (0, [Lzma2Filter, 1, var only, ..]) => (0, only),
            (1, [DeltaFilter, 1, var gap, Lzma2Filter, 1, var last, ..]) => (gap + 1, last),
            _ => throw new InvalidDataException("The .xz stream has a filter for programs, not pictures."),
        };
        Array.Clear(history);
        check = CheckMask;

        // Dictionary 2n has 2^(n + 12) bytes.
        long enough = Math.Clamp(2 * (long.Log2(mostBytes) - 11), 0, LargestDictionary);
        return new([(byte)Math.Min(dictionary, enough)], input);
    }

    private void Finish(Span<byte> bytes)
    {
        foreach (ref byte value in distance == 0 ? [] : bytes)
        {
            history[place] = value += history[(byte)(place - distance)];
            place++;
        }

        ulong[] table = checkKind == Crc32 ? Crc32Table : Crc64Table;
        foreach (byte value in checkKind is Crc32 or Crc64 ? bytes : [])
        {
            check = table[(byte)check ^ value] ^ (check >> 8);
        }
    }

    private void CloseBlock()
    {
        block!.Dispose();
        block = null;
        Take((int)(-input.Count & 3));
        byte[] stated = Take(checkKind == 0 ? 0 : 4 << ((checkKind - 1) / 3));
        Require(checkKind is not (Crc32 or Crc64) || (ulong)ByteOrder.Little(stated) == (check ^ CheckMask));
    }

    private byte[] Take(int count)
    {
        byte[] bytes = new byte[count];
        Require(input.ReadAtLeast(bytes, count, throwOnEndOfStream: false) == count);
        return bytes;
    }

    /// <summary>A block is padded to four bytes, so its length must be known.</summary>
    private sealed class Counted(Stream stream) : ForwardStream
    {
        public long Count { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            int read = stream.Read(buffer);
            Count += read;
            return read;
        }

        public override int ReadByte()
        {
            Count++;
            return stream.ReadByte();
        }
    }
}
