namespace WaveletCodec.Files.Unpacking;

/// <summary>
/// Fax coding (ITU-T T.4 and T.6) as rows of packed bits, in which 1 is black. It ends where its data does: the library at hand
/// would hold a whole page, and paint the rest of a cut one white without a word.
/// </summary>
internal sealed class FaxStream(Stream coded, int width, FaxCoding coding, FileWork work) : ForwardStream
{
    private const int ZerosInEndOfLine = 11, LongestMode = 7;

    private readonly ByteReader input = new(coded);
    private readonly byte[] row = new byte[(width + 7) / 8];
    private Memory<byte> waiting;

    // The columns at which a row's colour changes, to black first. So the parity of their count is the colour that it has reached.
    private List<int> changes = [], above = [];
    private ulong window;
    private int held;
    private bool hasEndsOfLines;

    private bool RanOut => held < 0;

    public override int Read(Span<byte> buffer)
    {
        if (waiting.IsEmpty && ReadRow())
        {
            Paint();
            waiting = row;
        }

        int count = Math.Min(waiting.Length, buffer.Length);
        waiting.Span[..count].CopyTo(buffer);
        waiting = waiting[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        input.Dispose();
        base.Dispose(disposing);
    }

    private bool ReadRow()
    {
        (above, changes) = (changes, above);
        changes.Clear();
        if (coding is FaxCoding.Group3 or FaxCoding.Group3Relative)
        {
            PassEndOfLine();
        }

        bool isRelative = coding == FaxCoding.Group4 || (coding == FaxCoding.Group3Relative && Take(1) == 0);
        int end = isRelative ? ReadAgainstAbove() : ReadRuns();
        if (RanOut || (end < 0 && !hasEndsOfLines))
        {
            return false;
        }

        if (end != width)
        {
            NoteDamage();
            (above, changes) = end < 0 ? (changes, above) : (above, changes);
        }

        Take(coding == FaxCoding.WholeBytes ? held % 8 : 0);
        return true;
    }

    // A telephone line garbles a row now and then. The next end of a line puts the decoder right again.
    private void PassEndOfLine()
    {
        hasEndsOfLines |= Peek(ZerosInEndOfLine) == 0;
        for (int zeros = 0; hasEndsOfLines && !RanOut; zeros++)
        {
            if (Take(1) == 1)
            {
                if (zeros >= ZerosInEndOfLine)
                {
                    return;
                }

                NoteDamage();
                zeros = -1;
            }
        }
    }

    private void NoteDamage() => work.Warn("Some rows of its fax coding are damaged, and are patched.");

    // These two return the column that they reach, or -1 for a code that makes no sense.
    private int ReadRuns()
    {
        int at = 0;
        while (at >= 0 && at < width)
        {
            at = ReadRun(at);
        }

        return at;
    }

    // T.4, section 4.2.1.3: a change lies near the next one above, or two above are passed, or two runs are given outright.
    private int ReadAgainstAbove()
    {
        int at = -1;
        for (int next = 0; at < width;)
        {
            next = Math.Max(0, next - 3);
            while (next < above.Count && (above[next] <= at || (next ^ changes.Count) % 2 == 1))
            {
                next++;
            }

            int start = Math.Max(at, 0), mode = Peek(LongestMode), zeros = LongestMode - 1 - int.Log2(mode);
            (int shift, int bits) = zeros switch { 0 => (0, 1), 1 => (1, 3), 2 => (0, 3), 3 => (0, 4), _ => (zeros - 2, zeros + 2) };
            if (bits > LongestMode)
            {
                return -1;
            }

            int sign = Take(bits) % 2 == 1 ? 1 : -1;
            at = zeros switch
            {
                2 => ReadRun(start) is >= 0 and var middle ? ReadRun(middle) : -1,
                3 => Above(next + 1),
                _ => Change(Above(next) + (sign * shift)),
            };
            if (at < start || RanOut)
            {
                return -1;
            }
        }

        return at;
    }

    private int Above(int index) => index < above.Count ? above[index] : width;

    private int ReadRun(int at)
    {
        for (var table = FaxCodes.Tables[changes.Count % 2]; at <= 2 * width;)
        {
            var (run, bits) = table[Peek(FaxCodes.LongestCode)];
            if (bits == 0 || RanOut)
            {
                break;
            }

            Take(bits);
            at += run;
            if (run < FaxCodes.FirstMultiple)
            {
                return Change(at);
            }
        }

        return -1;
    }

    // Two changes at one column are none.
    private int Change(int at)
    {
        if (changes.Count > 0 && changes[^1] == Math.Min(at, width))
        {
            changes.RemoveAt(changes.Count - 1);
        }
        else
        {
            changes.Add(Math.Min(at, width));
        }

        return at;
    }

    private void Paint()
    {
        Array.Clear(row);
        for (int index = 0; index < changes.Count; index += 2)
        {
            for (int x = changes[index], end = index + 1 < changes.Count ? changes[index + 1] : width; x < end; x++)
            {
                row[x / 8] |= (byte)(0x80 >> (x % 8));
            }
        }
    }

    private int Peek(int count)
    {
        for (; held is >= 0 and <= 56 && input.ReadByte() is >= 0 and var next; held += 8)
        {
            window |= (ulong)next << (56 - held);
        }

        return (int)(window >> 32 >> (32 - count));
    }

    private int Take(int count)
    {
        int bits = Peek(count);
        (window, held) = (window << count, held - count);
        return bits;
    }
}

internal enum FaxCoding
{
    /// <summary>Runs, with each row on a byte of its own.</summary>
    WholeBytes,

    /// <summary>Runs, with an end of line before each row.</summary>
    Group3,

    /// <summary>The same, but a bit says of each row whether it is coded against the one above.</summary>
    Group3Relative,

    /// <summary>Every row against the one above.</summary>
    Group4,
}
