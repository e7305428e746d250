using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace WaveletCodec.Entropy;

/// <summary>The bytes of one chunk as they are coded: a long number, most significant byte first.</summary>
internal sealed class CodeBuffer : IDisposable
{
    private byte[] bytes = [];
    private GCHandle<CodeBuffer> handle;

    public CodeBuffer() => handle = new(this);

    /// <summary>Valid until the buffer is disposed.</summary>
    public GCHandle<CodeBuffer> Handle => handle;

    public int Length { get; private set; }

    public ReadOnlySpan<byte> Bytes => bytes.AsSpan(0, Length);

    /// <summary>Adds the carry to the number so far, and then lengthens it by a word.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Append(uint word, bool carry = false)
    {
        for (int index = Length - 1, sum = Unsafe.BitCast<bool, byte>(carry); index >= 0; index--, sum = 1)
        {
            bytes[index] = (byte)(sum += bytes[index]);
            if (sum <= byte.MaxValue)
            {
                break;
            }
        }

        if (Length + sizeof(uint) > bytes.Length)
        {
            byte[] larger = ArrayPool<byte>.Shared.Rent(checked(Math.Max(4096, 2 * bytes.Length)));
            Bytes.CopyTo(larger);
            ArrayPool<byte>.Shared.Return(bytes);
            bytes = larger;
        }

        BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(Length), word);
        Length += sizeof(uint);
    }

    public void TrimZeros() => Length = Bytes.LastIndexOfAnyExcept((byte)0) + 1;

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(bytes);
        (bytes, Length) = ([], 0);
        handle.Dispose();
    }
}
