using System.Numerics;
using WaveletCodec.Networks;

namespace WaveletCodec.Restoration;

/// <summary>
/// Follows a 3x3 convolution down a block, and lists for each stretch of a row the inputs that are not zero all along it.
/// Rectified channels are often zero in smooth areas.
/// </summary>
internal sealed unsafe class LiveInputs(Arena arena, nint planeSize)
{
    /// <summary>How many cells share a list.</summary>
    public const int Stretch = 2 * NetworkLayer.Lanes;

    private const int Side = 3, MostChannels = 64;

    // For the latest three rows, a bit for each channel.
    private readonly ulong[,] masks = new ulong[Side, Restorer.Stride / Stretch];
    private readonly nint* list = arena.Allocate<nint>(Side * Side * MostChannels);

    /// <summary>The list for the cells from a column on. Rows must come in order, from the block's first.</summary>
    [MethodImpl(Kernel.Hot)]
    public SomeInputs Find(short* block, int channels, int row, int column)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(channels, MostChannels);
        nint* next = list;
        for (int down = 0; down < Side; down++)
        {
            ref ulong mask = ref masks[(row + down) % Side, column / Stretch];
            if (row == 0 || down == Side - 1)
            {
                mask = LiveChannels(block + ((row + down) * Restorer.Stride) + column, channels);
            }

            // In rising order, as the weights lie in memory.
            nint count = BitOperations.PopCount(mask);
            for (ulong left = mask; left != 0; left &= left - 1, next++)
            {
                nint input = (down * Side * channels) + BitOperations.TrailingZeroCount(left);
                (next[0], next[count], next[2 * count]) = (input, input + channels, input + (2 * channels));
            }

            next += 2 * count;
        }

        return new(list, (nint)(next - list));
    }

    [MethodImpl(Kernel.Inline)]
    private ulong LiveChannels(short* cells, int channels)
    {
        ulong mask = 0;
        for (int channel = 0; channel < channels; channel++, cells += planeSize)
        {
            Vector<short> any = Vector.Load(cells + Stretch + Side - 1 - Vector<short>.Count);
            for (int x = 0; x < Stretch; x += Vector<short>.Count)
            {
                any |= Vector.Load(cells + x);
            }

            mask |= (ulong)Unsafe.BitCast<bool, byte>(any != Vector<short>.Zero) << channel;
        }

        return mask;
    }
}
