using System.Buffers.Binary;

namespace WaveletCodec.Signals;

/// <summary>Finds the format and the samples among the chunks of a WAV file. Samples stay as bytes until a channel is asked for.</summary>
internal static class WavReader
{
    private const int RiffHeaderLength = 12;
    private const int ChunkHeaderLength = 8;

    // A program that writes to a pipe cannot go back to fill in a size. It leaves zero, or a number from about here up.
    private const uint UnknownSize = 0x7FFF0000;

    public static bool HasSignature(ReadOnlySpan<byte> file) => file.StartsWith("RIFF"u8) || file.StartsWith("RF64"u8) || file.StartsWith("RIFX"u8);

    public static Signal Read(byte[] file, double? sampleRate)
    {
        var (format, data) = FindChunks(file);
        int length = data.Length / format.BytesPerFrame;
        if (length == 0)
        {
            throw new InvalidDataException("The WAV file holds no samples.");
        }

        for (int index = 0; format.IsFloat && index < length * format.Channels; index++)
        {
            if (!Signal.IsSample(format.ReadSample(data.Span, index)))
            {
                throw new InvalidDataException($"Sample {(index / format.Channels) + 1} of channel {(index % format.Channels) + 1} is too large or not a number.");
            }
        }

        return new(length, format.Channels, sampleRate ?? format.SampleRate, channel =>
        {
            var samples = new double[length];
            var bytes = data.Span;
            for (int time = 0; time < length; time++)
            {
                samples[time] = format.ReadSample(bytes, (time * format.Channels) + channel);
            }

            return samples;
        });
    }

    private static (WavFormat Format, ReadOnlyMemory<byte> Data) FindChunks(byte[] file)
    {
        CheckHeader(file);
        WavFormat? format = null;
        ReadOnlyMemory<byte>? data = null;
        long? largeDataSize = null;
        ReadOnlyMemory<byte> rest = file.AsMemory(RiffHeaderLength);
        while (format is null || data is null)
        {
            if (rest.Length < ChunkHeaderLength)
            {
                throw new InvalidDataException($"The WAV file ends before its {(format is null ? "format" : "data")} chunk.");
            }

            var name = rest.Span[..4];
            long size = BinaryPrimitives.ReadUInt32LittleEndian(rest.Span[4..]);
            rest = rest[ChunkHeaderLength..];
            bool isData = name.SequenceEqual("data"u8);
            if (isData && (size >= UnknownSize || (size == 0 && !IsChunk(rest.Span))))
            {
                size = largeDataSize > 0 ? largeDataSize.Value : rest.Length;
            }

            if (size > rest.Length)
            {
                throw new InvalidDataException($"The WAV file is cut: a chunk should have {size} bytes, but {rest.Length} are left.");
            }

            var body = rest[..(int)size];
            if (isData)
            {
                data = body;
            }
            else if (name.SequenceEqual("fmt "u8))
            {
                format = WavFormat.Parse(body.Span);
            }
            else if (name.SequenceEqual("ds64"u8) && size >= 16)
            {
                largeDataSize = BinaryPrimitives.ReadInt64LittleEndian(body.Span[8..]);
            }

            rest = rest[(int)Math.Min(size + (size % 2), rest.Length)..];
        }

        return (format, data.Value);
    }

    /// <summary>Tells a data chunk that is truly empty, with tags after it, from one whose size was never filled in.</summary>
    private static bool IsChunk(ReadOnlySpan<byte> rest) =>
        rest.Length >= ChunkHeaderLength
        && !rest[..4].ContainsAnyExceptInRange((byte)' ', (byte)'z')
        && BinaryPrimitives.ReadUInt32LittleEndian(rest[4..]) <= rest.Length - ChunkHeaderLength;

    private static void CheckHeader(ReadOnlySpan<byte> file)
    {
        string? fault = file.Length < RiffHeaderLength ? "The WAV file is cut within its header."
            : !file[8..].StartsWith("WAVE"u8) ? "This is a RIFF file, but not WAV."
            : file.StartsWith("RIFX"u8) ? "Big-endian WAV (RIFX) is not supported. Save it as ordinary WAV."
            : null;
        if (fault is not null)
        {
            throw new InvalidDataException(fault);
        }
    }
}
