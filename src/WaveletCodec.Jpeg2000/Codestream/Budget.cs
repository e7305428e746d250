namespace WaveletCodec.Jpeg2000.Codestream;

/// <summary>
/// Bounds what a row of tiles may take. A few bytes of header can ask for millions of precincts or code-blocks,
/// so each is counted here before it is made.
/// </summary>
internal sealed class Budget(Limits limits)
{
    private readonly MemoryBudget? memory = MemoryBudget.Current;
    private long total, managed;

    /// <summary>For objects on the managed heap.</summary>
    public void Charge(long bytes, string what)
    {
        Reserve(bytes, what);
        memory?.Check(managed += bytes);
    }

    /// <summary>For memory from an arena, which keeps to <see cref="Limits.MaxMemory"/> by itself.</summary>
    public void Reserve(long bytes, string what)
    {
        if ((total += bytes) >> 1 > Math.Max(limits.MaxPixels, 32 << 20))
        {
            throw new LimitExceededException($"The file's {what} need {total} bytes, too many for a limit of {limits.MaxPixels} pixels.", nameof(Limits.MaxPixels));
        }
    }
}
