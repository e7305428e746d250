using static System.Buffers.Binary.BinaryPrimitives;

namespace WaveletCodec.Signals;

/// <summary>The format chunk of a WAV file.</summary>
internal sealed record WavFormat(int Channels, uint SampleRate, int BytesPerSample, bool IsFloat)
{
    private const int Pcm = 1;
    private const int Float = 3;
    private const int Extensible = 0xFFFE;

    public int BytesPerFrame => Channels * BytesPerSample;

    public static WavFormat Parse(ReadOnlySpan<byte> chunk)
    {
        bool isExtensible = chunk.Length >= 2 && ReadUInt16LittleEndian(chunk) == Extensible;
        if (chunk.Length < (isExtensible ? 40 : 16))
        {
            throw new InvalidDataException($"The format chunk of the WAV file is too short, with {chunk.Length} bytes.");
        }

        // In the extensible form, the coding is the start of a GUID.
        int coding = ReadUInt16LittleEndian(chunk[(isExtensible ? 24 : 0)..]);
        if (coding is not (Pcm or Float))
        {
            string name = coding switch { 2 or 0x11 => "ADPCM", 6 => "A-law", 7 => "µ-law", 0x55 => "MP3", _ => $"format {coding}" };
            throw new InvalidDataException($"The WAV file is compressed ({name}). Save it as PCM or float.");
        }

        int channels = ReadUInt16LittleEndian(chunk[2..]);
        uint rate = ReadUInt32LittleEndian(chunk[4..]);
        int bytesPerFrame = ReadUInt16LittleEndian(chunk[12..]);
        int bits = ReadUInt16LittleEndian(chunk[14..]);
        if (channels == 0 || rate == 0 || bytesPerFrame % channels != 0 || bits == 0 || bits > 8 * bytesPerFrame / channels)
        {
            throw new InvalidDataException($"The WAV header cannot be right: {channels} channels of {bits} bits in {bytesPerFrame} bytes, at {rate} Hz.");
        }

        var format = new WavFormat(channels, rate, bytesPerFrame / channels, coding == Float);
        return format is { IsFloat: false, BytesPerSample: <= 4 } or { IsFloat: true, BytesPerSample: 4 or 8 }
            ? format
            : throw new InvalidDataException($"WAV with {8 * format.BytesPerSample}-bit {(format.IsFloat ? "float" : "PCM")} samples is not supported.");
    }

    /// <summary>Fewer bits than the bytes hold stand at the top, so the size in bytes gives the scale.</summary>
    public double ReadSample(ReadOnlySpan<byte> data, int index)
    {
        var bytes = data[(index * BytesPerSample)..];
        return BytesPerSample switch
        {
            1 => (bytes[0] - 128) / 128.0,
            2 => ReadInt16LittleEndian(bytes) / 32768.0,
            3 => (ReadUInt16LittleEndian(bytes) | ((sbyte)bytes[2] << 16)) / 8388608.0,
            4 => IsFloat ? ReadSingleLittleEndian(bytes) : ReadInt32LittleEndian(bytes) / 2147483648.0,
            _ => ReadDoubleLittleEndian(bytes),
        };
    }
}
