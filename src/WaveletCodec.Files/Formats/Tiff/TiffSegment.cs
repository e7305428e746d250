using System.IO.Compression;
using SharpCompress.Compressors.ZStandard;

namespace WaveletCodec.Files.Formats.Tiff;

/// <summary>The decompressed bytes of a strip or tile. A small one is decompressed at once, which takes less memory than its decoder.</summary>
internal sealed class TiffSegment(FileWork work) : IDisposable
{
    public const int MostBytesAtOnce = 1 << 18;

    private byte[] buffer = [];
    private Memory<byte> waiting;
    private Stream? decoder;
    private long left;

    public bool IsMissing { get; private set; }

    public static InvalidDataException EndsEarly() => new("The TIFF file is cut or damaged: a strip or tile ends before its pixels do.");

    public void OpenAsMissing() => IsMissing = true;

    public void Open(byte[] decoded) => (IsMissing, waiting) = (false, decoded);

    public void Open(Stream coded, TiffStorage storage, long length)
    {
        Dispose();
        coded = storage.Tags.Number(Tag.FillOrder) == 2 ? new MirroredBits(coded) : coded;
        (IsMissing, waiting, left) = (false, default, length);
        decoder = storage.Compression switch
        {
            TiffCompression.None => coded,
            TiffCompression.Lzw => new LzwStream(coded),
            TiffCompression.Deflate or TiffCompression.OldDeflate => new ZLibStream(coded, CompressionMode.Decompress),
            TiffCompression.PackBits => new PackBitsStream(coded),
            TiffCompression.Zstandard or TiffCompression.OldZstandard => new DecompressionStream(coded),
            TiffCompression.Lzma => new XzStream(coded, length),
            _ when storage.Fax is { } coding => storage is { Bits: 1, SegmentChannels: 1 }
                ? new FaxStream(coded, storage.SegmentWidth, coding, work)
                : throw new InvalidDataException("The TIFF file is damaged: it has fax coding, but more than one bit a pixel."),
            var other => throw new NotSupportedException($"Its TIFF compression, {NameOf((int)other)}, cannot be read. Save it with LZW or Deflate."),
        };
        if (length <= MostBytesAtOnce)
        {
            buffer = buffer.Length < length ? new byte[length] : buffer;
            Decompress(buffer.AsSpan(0, (int)length));
            waiting = buffer.AsMemory(0, (int)length);
        }
    }

    public void Read(Span<byte> row)
    {
        if (decoder is not null)
        {
            Decompress(row);
            return;
        }

        waiting.Span[..row.Length].CopyTo(row);
        waiting = waiting[row.Length..];
    }

    public void Dispose()
    {
        decoder?.Dispose();
        decoder = null;
    }

    private static string NameOf(int compression) => compression switch
    {
        6 => "old-style JPEG",
        33003 or 33004 or 33005 or 34712 => "JPEG 2000",
        34887 => "LERC",
        50001 or 34927 => "WebP",
        50002 or 52546 => "JPEG XL",
        _ => $"number {compression}",
    };

    private void Decompress(Span<byte> bytes)
    {
        int count;
        try
        {
            count = decoder!.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);

            // Reading on is what makes a stream check its sum. Any rows that follow are padding.
            if ((left -= count) == 0 && decoder is ZLibStream or XzStream or DecompressionStream)
            {
                decoder.ReadByte();
            }
        }
        catch (Exception flaw) when (Inflating.IsDamage(flaw) || (decoder is XzStream or DecompressionStream && flaw is not (OutOfMemoryException or IOException { HResult: > 0 })))
        {
            // The library reports damage with exceptions of many types.
            throw new InvalidDataException("The TIFF file is cut or damaged: a strip or tile does not decompress.", flaw);
        }

        if (count < bytes.Length)
        {
            throw EndsEarly();
        }

        if (left == 0)
        {
            Dispose();
        }
    }

    /// <summary>FillOrder 2: each byte has its lowest bit first.</summary>
    private sealed class MirroredBits(Stream stream) : ForwardStream
    {
        public override int Read(Span<byte> buffer)
        {
            int count = stream.Read(buffer);
            foreach (ref byte bits in buffer[..count])
            {
                int mirrored = (bits >> 4) | ((bits & 0x0F) << 4);
                mirrored = ((mirrored & 0xCC) >> 2) | ((mirrored & 0x33) << 2);
                bits = (byte)(((mirrored & 0xAA) >> 1) | ((mirrored & 0x55) << 1));
            }

            return count;
        }
    }
}
