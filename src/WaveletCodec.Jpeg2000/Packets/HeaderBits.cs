using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Packets;

/// <summary>
/// The bits of packet headers, highest first, with only seven in a byte after 0xFF (T.800, B.10.1).
/// A writer stores the value that it is given. A reader ignores it, and both return the value in the file.
/// </summary>
internal abstract class HeaderBits
{
    public abstract bool Flag(bool value = false);

    public long Number(int bits, long value = 0)
    {
        long result = 0;
        while (--bits >= 0)
        {
            result = (result << 1) | (Flag(((value >> bits) & 1) != 0) ? 1L : 0);
        }

        return result;
    }

    /// <summary>Table B.4: fields of growing width, each of which leads to the next when it is all ones.</summary>
    public int PassCount(int passes = 1)
    {
        int least = 1;
        foreach (int bits in (ReadOnlySpan<int>)[1, 1, 2, 5, 7])
        {
            int full = (1 << bits) - 1, field = (int)Number(bits, Math.Min(passes - least, full));
            least += field;
            if (field < full)
            {
                break;
            }
        }

        return least;
    }
}

/// <summary>Reads headers from a run of a file.</summary>
internal sealed class HeaderReader(Source source) : HeaderBits
{
    private readonly byte[] buffer = new byte[128];
    private Extent buffered;
    private int current, left;

    public long Position { get; set; }

    public long End { get; set; }

    public override bool Flag(bool value = false)
    {
        if (left == 0)
        {
            (left, current) = (current == 0xFF ? 7 : 8, NextByte());
        }

        return ((current >> --left) & 1) != 0;
    }

    /// <summary>Moves to the byte after a header, whose last one is never 0xFF.</summary>
    public void Finish()
    {
        Position += current == 0xFF && Position < End ? 1 : 0;
        (current, left) = (0, 0);
    }

    /// <summary>Passes by a marker and what belongs to it, if it comes next.</summary>
    public void Skip(Marker marker, int length)
    {
        if (Position + length <= End)
        {
            long start = Position;
            Position = start + (NextByte() == 0xFF && NextByte() == (byte)marker ? length : 0);
        }
    }

    private int NextByte()
    {
        if (Position >= End)
        {
            throw Faults.Damaged("a packet's header runs past its tile-part", isRecoverable: true);
        }

        if (Position < buffered.Start || Position >= buffered.End)
        {
            buffered = new(Position, Math.Min(End, Position + buffer.Length));
            source.Read(Position, buffer.AsSpan(0, (int)buffered.Length));
        }

        return buffer[Position++ - buffered.Start];
    }
}

/// <summary>Appends headers to a list.</summary>
internal sealed class HeaderWriter(List<byte> bytes) : HeaderBits
{
    private int left;
    private bool isStarted;

    public override bool Flag(bool value = false)
    {
        if (left == 0)
        {
            (left, isStarted) = (isStarted && bytes[^1] == 0xFF ? 7 : 8, true);
            bytes.Add(0);
        }

        bytes[^1] |= (byte)((value ? 1 : 0) << --left);
        return value;
    }

    public void Finish()
    {
        if (bytes[^1] == 0xFF)
        {
            bytes.Add(0);
        }

        (left, isStarted) = (0, false);
    }
}
