using System.Numerics;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>Numbers keys in the order that they are added. It is a bare hash table, since it is asked once for every sample.</summary>
internal sealed class KeySet
{
    private readonly (uint Key, int Number)[] slots;
    private readonly int shift;

    /// <param name="capacity">The most keys that will be added.</param>
    public KeySet(int capacity)
    {
        int bits = BitOperations.Log2((uint)capacity) + 2;
        (slots, shift) = (new (uint, int)[1 << bits], 32 - bits);
    }

    public int Count { get; private set; }

    public IEnumerable<uint> Keys => slots.Where(slot => slot.Number > 0).Select(slot => slot.Key);

    /// <summary>Returns the key's number, from 0, and adds it if it is new.</summary>
    [MethodImpl(Kernel.Inline)]
    public int Add(uint key)
    {
        int index = (int)((key * 0x9E3779B97F4A7C15) >> 32 >> shift);
        while (slots[index].Key != key || slots[index].Number == 0)
        {
            if (slots[index].Number == 0)
            {
                slots[index] = (key, ++Count);
                break;
            }

            index = (index + 1) & (slots.Length - 1);
        }

        return slots[index].Number - 1;
    }
}
