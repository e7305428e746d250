namespace WaveletCodec.Tests.Reference;

/// <summary>Section 16, "A channel's head": samples as unsigned numbers that rise with their values.</summary>
internal sealed record Keys(SampleFormat Format)
{
    public int N => 8 * Format.Bytes;

    public long Sign => 1L << (N - 1);

    private long Flipped => Format.Type is 0 or 1 or 4 ? 0 : Sign;

    public long Of(long bits) => Format.IsFloat && bits >= Sign ? 2 * Sign - 1 - bits : bits ^ Flipped;

    public long Bits(long key) => Format.IsFloat && key < Sign ? 2 * Sign - 1 - key : key ^ Flipped;

    public uint Sample(long key) => (uint)Bits(Format.Type >= 4 ? key : Math.Clamp(key, Format.Min + Flipped, Format.Max + Flipped));

    public long OfValue(double value) => Format.IsFloat ? Of(Format.Bits(value)) : (long)Math.Clamp(Math.Truncate(value) + Flipped, 0, 2 * Sign - 1);
}
