using System.Buffers;

namespace WaveletCodec.Files.Unpacking;

/// <summary>TIFF's LZW (TIFF 6.0, section 13), and the form with the lowest bit first that came before it, which is also GIF's.</summary>
/// <param name="coded">The codes.</param>
/// <param name="gifBits">The bits of a GIF's symbols. TIFF's are bytes, and its first code tells the form.</param>
internal sealed class LzwStream(Stream coded, int? gifBits = null) : ForwardStream
{
    private const int TableSize = 4096, InputBytes = 1 << 14;

    // After the symbols come a code that clears the table and one that ends the data.
    private readonly int clear = 1 << (gifBits ?? 8);

    // A string is an earlier one and one more byte: that one's code << 20 | its own length << 8 | the byte.
    private uint[] table = CreateTable();
    private byte[] bytes = ArrayPool<byte>.Shared.Rent(InputBytes + TableSize);
    private Memory<byte> waiting;
    private int inputAt, inputEnd, held, free = (1 << (gifBits ?? 8)) + 2, previous = -1;
    private uint window;
    private byte previousFirst;
    private bool? isOld = gifBits is null ? null : true;
    private bool hasEnded;

    public override int Read(Span<byte> buffer)
    {
        int filled = 0;
        while (filled < buffer.Length && waiting.IsEmpty && !hasEnded)
        {
            int code = ReadCode();
            if (code == clear || code == clear + 1)
            {
                (free, previous, hasEnded) = (clear + 2, -1, code != clear);
                continue;
            }

            if (code > free || (code == free && previous < 0))
            {
                throw new InvalidDataException("An LZW code is not in the table.");
            }

            // The new string ends with the first byte of this one. If this is the new string itself, that is the previous first.
            bool grows = previous >= 0 && free < TableSize;
            if (grows)
            {
                table[free] = ((uint)previous << 20) | ((table[previous] + 0x100) & 0xFFF00) | previousFirst;
            }

            int length = (int)(table[code] >> 8) & 0xFFF;
            bool fits = length <= buffer.Length - filled;
            previousFirst = Spell(code, fits ? buffer.Slice(filled, length) : (waiting = bytes.AsMemory(InputBytes, length)).Span);
            if (grows)
            {
                table[free] = (table[free++] & ~0xFFu) | previousFirst;
            }

            (previous, filled) = (code, filled + (fits ? length : 0));
        }

        int count = Math.Min(waiting.Length, buffer.Length - filled);
        waiting.Span[..count].CopyTo(buffer[filled..]);
        waiting = waiting[count..];
        return filled + count;
    }

    protected override void Dispose(bool disposing)
    {
        if (table.Length > 0)
        {
            ArrayPool<uint>.Shared.Return(table);
            ArrayPool<byte>.Shared.Return(bytes);
            (table, bytes) = ([], []);
        }

        base.Dispose(disposing);
    }

    private static uint[] CreateTable()
    {
        uint[] table = ArrayPool<uint>.Shared.Rent(TableSize);
        for (uint code = 0; code <= byte.MaxValue; code++)
        {
            table[code] = 0x100 | code;
        }

        return table;
    }

    private byte Spell(int code, Span<byte> text)
    {
        uint[] strings = table;
        for (int at = text.Length - 1; at >= 0; at--)
        {
            uint entry = strings[code];
            text[at] = (byte)entry;
            code = (int)(entry >> 20);
        }

        return text[0];
    }

    private int ReadCode()
    {
        // Today's form widens its codes one early.
        int width = Math.Min(12, int.Log2(isOld == true ? free : free + 1) + 1);
        for (; held < width; held += 8)
        {
            if (inputAt == inputEnd)
            {
                (inputAt, inputEnd) = (0, coded.Read(bytes, 0, InputBytes));
                isOld ??= bytes[0] == 0 && (bytes[1] & 1) == 1;
                if (inputEnd == 0)
                {
                    return clear + 1;
                }
            }

            window = isOld == true ? window | ((uint)bytes[inputAt++] << held) : (window << 8) | bytes[inputAt++];
        }

        held -= width;
        int code = (int)(isOld == true ? window : window >> held) & ((1 << width) - 1);
        window >>= isOld == true ? width : 0;
        return code;
    }
}
