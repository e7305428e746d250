namespace WaveletCodec.Files.Formats.Whole;

/// <summary>Goes through the colour numbers of a BMP with a palette, to see that each pixel has one and that the palette has it.</summary>
internal sealed class BmpIndices(int width, int height, int bits, long colors)
{
    private const int EndOfRow = 0, EndOfPicture = 1, Jump = 2;

    private readonly byte[] indices = new byte[Math.Max(width, byte.MaxValue)];

    public void CheckRows(ReadOnlySpan<byte> rows)
    {
        int stride = ((width * bits) + 31) / 32 * 4;
        for (long y = 0; colors < 1 << bits && y < height && (y * stride) + Samples.PackedBytes(width, bits) <= rows.Length; y++)
        {
            Check(rows[(int)(y * stride)..], width);
        }
    }

    /// <summary>A pair of bytes is a run, or after a zero a command or the length of what follows as it is.</summary>
    public void CheckRuns(ReadOnlySpan<byte> runs, FileWork work)
    {
        long x = 0, y = 0, painted = 0;
        for (int at = 0; y < height && painted < (long)width * height;)
        {
            var (count, length) = runs[Math.Min(at, runs.Length)..] switch
            {
                [0, EndOfRow or EndOfPicture, ..] => (0, 2),
                [0, Jump, _, _, ..] => (0, 4),
                [0, > Jump and var bare, .. var rest] when rest.Length >= Samples.PackedBytes(bare, bits) => (bare, 2 + ((Samples.PackedBytes(bare, bits) + 1) & ~1)),
                [> 0 and var run, _, ..] => (run, 2),
                _ => throw Library.EndsEarly(),
            };
            int shown = (int)Math.Clamp(width - x, 0, count);
            Check(runs[(runs[at] == 0 ? at + 2 : at + 1)..], runs[at] == 0 ? shown : Math.Min(shown, 8 / bits));
            (x, y) = count > 0 ? (x + count, y) : runs[at + 1] switch { EndOfRow => (0, y + 1), Jump => (x + runs[at + 2], y + runs[at + 3]), _ => (0, height) };
            (painted, at) = (painted + shown, at + length);
        }

        if (painted < (long)width * height)
        {
            work.Warn(Invariant($"Its runs give no colour to {((long)width * height) - painted:N0} pixels, which are filled in."));
        }
    }

    private void Check(ReadOnlySpan<byte> packed, int count)
    {
        var row = indices.AsSpan(0, count);
        Samples.Unpack(packed, bits, row, size: 1);
        if (row.IndexOfAnyExceptInRange((byte)0, (byte)(Math.Min(colors, 256) - 1)) is >= 0 and var at)
        {
            throw Library.PastThePalette(row[at]);
        }
    }
}
