namespace WaveletCodec.Jpeg2000.Codestream;

/// <summary>
/// Bounds what a row of tiles may take. A few bytes of header can ask for millions of precincts or code-blocks,
/// so each is counted here before it is made.
/// </summary>
internal sealed class Budget(Limits limits)
{
    private long bytes;

    public void Charge(long more, string what)
    {
        long total = Interlocked.Add(ref bytes, more);
        if (total >> 1 > Math.Max(limits.MaxPixels, 32 << 20))
        {
            throw new LimitExceededException($"The file's {what} need {total} bytes, too many for a limit of {limits.MaxPixels} pixels.", nameof(Limits.MaxPixels));
        }
    }
}
