using System.Buffers.Binary;

namespace WaveletCodec.Entropy;

/// <summary>A chunk's bytes as a <see cref="RangeDecoder"/> takes them, kept apart so that its loops need no registers for them. Zeros follow the end.</summary>
internal unsafe struct CodeSource(byte* bytes, int length, bool isCut)
{
    /// <summary>How many zero bytes must follow a chunk in memory.</summary>
    public const int Padding = sizeof(uint);

    private long position;

    public readonly bool IsExhausted => isCut && position > length;

    [MethodImpl(Kernel.Inline)]
    public uint NextWord()
    {
        uint word = position < length ? BinaryPrimitives.ReadUInt32BigEndian(new ReadOnlySpan<byte>(bytes + position, sizeof(uint))) : 0;
        position += sizeof(uint);
        return word;
    }
}
