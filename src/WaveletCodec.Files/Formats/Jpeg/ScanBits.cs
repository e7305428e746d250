using System.Runtime.CompilerServices;

namespace WaveletCodec.Files.Formats.Jpeg;

/// <summary>Reads a scan's bits and Huffman codes (T.81, section F.2.2), and fails where a decoder would make bits up.</summary>
internal ref struct ScanBits(ReadOnlySpan<byte> data)
{
    private const int LongestCode = 16, QuickBits = 9;

    private readonly ReadOnlySpan<byte> data = data;
    private ulong window;
    private int next, held;

    /// <summary>The whole bytes that no block has used.</summary>
    public readonly bool HasSurplus => held >= 8 ? window << (held % 8) != 0 || HasMore : HasMore;

    /// <summary>The bytes that have been read so far.</summary>
    public readonly ReadOnlySpan<byte> Used => data[..next];

    private readonly bool HasMore => data[next..].ContainsAnyExcept((byte)0, (byte)0xFF);

    public static InvalidDataException EndsEarly() => new("The JPEG file is cut or damaged: its data ends before its pixels do.");

    /// <summary>For each 16 bits that may come next, the code's length above its symbol. The short codes come first, by 9 bits.</summary>
    public static ushort[] Table(ReadOnlySpan<byte> counts, ReadOnlySpan<byte> symbols)
    {
        ushort[] table = new ushort[(1 << QuickBits) + (1 << LongestCode)];
        for (int length = 1, code = 0, index = 0; length <= LongestCode; length++)
        {
            for (int count = counts[length - 1], span = 1 << (LongestCode - length); count > 0 && code + span <= 1 << LongestCode; count--, code += span)
            {
                var places = length <= QuickBits ? table.AsSpan(code >> (LongestCode - QuickBits), 1 << (QuickBits - length)) : table.AsSpan((1 << QuickBits) + code, span);
                places.Fill((ushort)((length << 8) | symbols[index++]));
            }
        }

        return table;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ReadSymbol(ushort[] table)
    {
        if (held < 32)
        {
            Fill();
        }

        int entry = table[window >> (64 - QuickBits)];
        entry = entry != 0 ? entry : table[(1 << QuickBits) + (window >> (64 - LongestCode))];
        Skip(entry != 0 ? entry >> 8 : throw (held < LongestCode ? EndsEarly() : new InvalidDataException("The JPEG file is damaged: a code is not in its table.")));
        return (byte)entry;
    }

    /// <summary>Passes up to 16 bits that follow a symbol.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Skip(int count)
    {
        window <<= count;
        if ((held -= count) < 0)
        {
            throw EndsEarly();
        }
    }

    public int Read(int count)
    {
        Fill();
        int value = count == 0 ? 0 : (int)(window >> (64 - count));
        Skip(count);
        return value;
    }

    /// <summary>Passes the restart marker that must come next.</summary>
    public void Restart(int number)
    {
        int marker = data[next..].IndexOf([(byte)0xFF, (byte)(JpegSegment.FirstRestart + (number % 8))]);
        if (marker < 0 || data.Slice(next, marker).ContainsAnyExcept((byte)0, (byte)0xFF))
        {
            throw marker < 0 ? EndsEarly() : new InvalidDataException("The JPEG file is damaged: a restart marker is out of place.");
        }

        (next, window, held) = (next + marker + 2, 0, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fill()
    {
        for (; held <= 56 && next < data.Length && (data[next] != 0xFF || (next + 1 < data.Length && data[next + 1] == 0)); held += 8)
        {
            window |= (ulong)data[next] << (56 - held);
            next += data[next] == 0xFF ? 2 : 1;
        }
    }
}
