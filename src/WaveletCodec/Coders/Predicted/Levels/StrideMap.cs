using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>Keys that are evenly spaced: most often all of a range, or every sixteenth where 12 bits are stored in 16.</summary>
internal sealed class StrideMap(uint least, uint most, uint stride) : ValueMap(least, most)
{
    public override uint Last => (Most - Least) / stride;

    [MethodImpl(Kernel.Hot)]
    public override void ToNumbers(Span<uint> values)
    {
        foreach (ref uint value in values)
        {
            uint above = Math.Min(Math.Max(value, Least), Most) - Least;
            value = stride == 1 ? above : above / stride;
        }
    }

    [MethodImpl(Kernel.Hot)]
    public override void ToKeys(Span<uint> values, ReadOnlySpan<uint> extras)
    {
        foreach (ref uint value in values)
        {
            value = Least + (value * stride);
        }
    }

    protected override void WriteRest(ILaneCoder coder) => coder.Number(stride - 1);
}
