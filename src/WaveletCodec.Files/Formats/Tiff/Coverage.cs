namespace WaveletCodec.Files.Formats.Tiff;

/// <summary>The parts of a file that its directories explain, so that the rest can be reported.</summary>
internal sealed class Coverage
{
    // Writers pad between parts with whatever was in their buffers, and GDAL frames each tile with eight bytes.
    private const int HarmlessGap = 32;

    private readonly List<(long Start, long End)> parts = [];

    /// <summary>Where the values of the second directory start. tifffile repeats them after each later one, which points to these all the same.</summary>
    public long RepeatedValues { get; set; }

    public void Add(long start, long length)
    {
        if (start < 0 || length <= 0 || start + length < 0)
        {
            return;
        }

        if (parts.Count > 0 && start >= parts[^1].Start && start <= parts[^1].End + HarmlessGap)
        {
            parts[^1] = (parts[^1].Start, Math.Max(parts[^1].End, start + length));
        }
        else
        {
            parts.Add((start, start + length));
        }
    }

    public long UnexplainedBytes(FileBytes file, TagReader tags)
    {
        long unexplained = 0, reached = 0;
        foreach (var (start, end) in parts.Where(part => part.Start < file.Length).OrderBy(part => part.Start).Append((file.Length, file.Length)))
        {
            long gap = start - reached;
            if (gap > (start == file.Length ? 4 : HarmlessGap) && !file.IsBlank(reached, gap) && !IsHousekeeping(file, tags, reached, gap))
            {
                unexplained += gap;
            }

            reached = Math.Max(reached, end);
        }

        return unexplained;
    }

    // Repeated values, GDAL's note on the order of the file, or a directory that was rewritten elsewhere.
    private bool IsHousekeeping(FileBytes file, TagReader tags, long start, long length)
    {
        ReadOnlySpan<byte> gap = length < 4096 ? file.Read(start, length) : [];
        bool mayRepeat = !gap.IsEmpty && RepeatedValues > 0 && RepeatedValues + length <= start;
        if ((mayRepeat && gap.SequenceEqual(file.Read(RepeatedValues, length))) || gap.StartsWith("GDAL_STRUCTURAL_METADATA"u8))
        {
            return true;
        }

        long first = start + (start % 2), reach = first;
        return tags.Read(first, (offset, bytes) => reach = Math.Max(reach, offset + bytes))?[Tag.Width] is not null && start + length - reach <= HarmlessGap;
    }
}
