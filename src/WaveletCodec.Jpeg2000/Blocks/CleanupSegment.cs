using System.Buffers.Binary;

namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>Stuffs the three streams of a high-throughput cleanup pass and joins them: MagSgn and MEL run forward, and VLC back from the end (T.814, F.4).</summary>
internal sealed class CleanupSegment
{
    private readonly byte[] bytes = new byte[(BlockSamples.MostSamples * 4) + (2 * QuadReader.LongestSuffix)];

    // Where the forward streams end and the backward one starts, and the MEL byte that is being filled.
    private int length, tail, pending, room;

    /// <summary>The bits are strings as <see cref="BitStreams.Appender"/> leaves them.</summary>
    public ReadOnlySpan<byte> Join(ReadOnlySpan<byte> magnitudes, int magnitudeCount, ReadOnlySpan<byte> events, ReadOnlySpan<byte> codes, int codeCount)
    {
        int prefix = length = PutMagnitudes(bytes, magnitudes, magnitudeCount);
        PutEvents(events);
        var (rest, restCount) = PutCodes(codes, codeCount);

        // The two streams' last bytes become one where their bits agree.
        int runs = pending << room, runMask = (0xFF << room) & 0xFF, restMask = (1 << restCount) - 1, shared = runs | rest;
        if (runMask != 0 && restCount > 0 && ((shared ^ runs) & runMask) == 0 && ((shared ^ rest) & restMask) == 0 && shared != 0xFF && tail < bytes.Length - 1)
        {
            bytes[length++] = (byte)shared;
        }
        else
        {
            (bytes[length], bytes[tail - 1]) = ((byte)runs, (byte)rest);
            (length, tail) = (length + Math.Sign(runMask), tail - Math.Sign(restCount));
        }

        bytes.AsSpan(tail).CopyTo(bytes.AsSpan(length));
        length += bytes.Length - tail;
        bytes[length - 1] = (byte)((length - prefix) >> 4);
        bytes[length - 2] = (byte)((bytes[length - 2] & 0xF0) | ((length - prefix) & 15));
        return bytes.AsSpan(0, length);
    }

    [MethodImpl(Kernel.Inline)]
    private static ulong Peek(ReadOnlySpan<byte> bits, int position) => BinaryPrimitives.ReadUInt64LittleEndian(bits.Slice(position >> 3, 8)) >> (position & 7);

    // A decoder reads ones past the end, so a last byte of 0xFF is left out.
    [MethodImpl(Kernel.Hot)]
    private static int PutMagnitudes(Span<byte> bytes, ReadOnlySpan<byte> bits, int count)
    {
        int length = 0, last = 0;
        for (int position = 0; position < count;)
        {
            ulong word = Peek(bits, position);
            if (last != 0xFF && position + 56 <= count && !BitStreams.HasFullByte(word))
            {
                BinaryPrimitives.WriteUInt64LittleEndian(bytes[length..], word);
                (length, position) = (length + 7, position + 56);
            }
            else
            {
                int width = last == 0xFF ? 7 : 8;
                bytes[length++] = (byte)(last = (int)word & ((1 << width) - 1));
                position += width;
            }
        }

        return last == 0xFF ? length - 1 : length;
    }

    // Returns the bits that do not fill a byte.
    [MethodImpl(Kernel.Hot)]
    private (int Bits, int Count) PutCodes(ReadOnlySpan<byte> bits, int count)
    {
        Span<byte> result = bytes;
        int position = 0, start = result.Length - 1;
        for (int last = 0xFF; ;)
        {
            ulong word = Peek(bits, position);
            if (position + 56 <= count && !BitStreams.HasFullByte(word | 0x8080808080808080))
            {
                BinaryPrimitives.WriteUInt64BigEndian(result[(start - 8)..], word);
                (start, position, last) = (start - 7, position + 56, (byte)(word >> 48));
                continue;
            }

            int width = last > 0x8F && (word & 0x7F) == 0x7F ? 7 : 8;
            if (position + width > count)
            {
                tail = start;
                return ((byte)word, count - position);
            }

            result[--start] = (byte)(last = (int)word & ((1 << width) - 1));
            position += width;
        }
    }

    // The MEL encoder: a one for each whole run of zeros, or a zero and the length of the run before a one.
    [MethodImpl(Kernel.Hot)]
    private void PutEvents(ReadOnlySpan<byte> events)
    {
        (pending, room) = (0, 8);
        for (int state = 0; !events.IsEmpty;)
        {
            int found = events.IndexOf((byte)1), run = found < 0 ? events.Length : found, exponent = QuadCodes.RunExponent(state);
            for (; found < 0 ? run > 0 : run >= 1 << exponent; exponent = QuadCodes.RunExponent(state))
            {
                PutRunBits(1, 1);
                (run, state) = (run - (1 << exponent), Math.Min(12, state + 1));
            }

            if (found < 0)
            {
                return;
            }

            PutRunBits(run, exponent + 1);
            state = Math.Max(0, state - 1);
            events = events[(found + 1)..];
        }
    }

    [MethodImpl(Kernel.Inline)]
    private void PutRunBits(int bits, int count)
    {
        (pending, room) = ((pending << count) | bits, room - count);
        if (room <= 0)
        {
            int full = bytes[length++] = (byte)(pending >> -room);
            (pending, room) = (pending & ((1 << -room) - 1), room + (full == 0xFF ? 7 : 8));
        }
    }
}
