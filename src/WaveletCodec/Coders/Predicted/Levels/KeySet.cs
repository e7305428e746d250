using System.Numerics;
using System.Runtime.InteropServices;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>Numbers keys in the order that they are added. It is a bare hash table, since it is asked once for every sample.</summary>
/// <param name="capacity">How many keys to expect.</param>
internal sealed class KeySet(int capacity)
{
    private readonly List<uint> keys = new(capacity);

    // A slot holds a key and one more than its number, or zero. Few are full, since each collision is a branch that goes the wrong way.
    private (uint Key, uint Count)[] slots = new (uint, uint)[BitOperations.RoundUpToPowerOf2((uint)Math.Max(3 * capacity, 1024))];

    public int Count => keys.Count;

    [MethodImpl(Kernel.Hot)]
    public void Add(ReadOnlySpan<uint> values)
    {
        foreach (uint key in values)
        {
            ref var slot = ref Find(slots, key);
            if (slot.Count == 0)
            {
                keys.Add(key);
                slot = (key, (uint)keys.Count);
                if (3 * keys.Count > slots.Length)
                {
                    Grow();
                }
            }
        }
    }

    /// <summary>Turns keys into their numbers, or into 0 if they were never added.</summary>
    [MethodImpl(Kernel.Hot)]
    public void ToNumbers(Span<uint> values)
    {
        var table = slots;
        foreach (ref uint value in values)
        {
            value = Math.Max(Find(table, value).Count, 1) - 1;
        }
    }

    /// <summary>The keys from the lowest up. A radix sort takes a sixth of the time of the runtime's here.</summary>
    [MethodImpl(Kernel.Hot)]
    public uint[] Sorted()
    {
        uint[] from = [.. keys], to = new uint[from.Length];
        Span<int> starts = stackalloc int[257];
        for (int shift = 0; shift < 32; shift += 8, (from, to) = (to, from))
        {
            starts.Clear();
            foreach (uint key in from)
            {
                starts[(byte)(key >> shift) + 1]++;
            }

            for (int digit = 1; digit < starts.Length; digit++)
            {
                starts[digit] += starts[digit - 1];
            }

            foreach (uint key in from)
            {
                to[starts[(byte)(key >> shift)]++] = key;
            }
        }

        return from;
    }

    [MethodImpl(Kernel.Inline)]
    private static ref (uint Key, uint Count) Find((uint Key, uint Count)[] table, uint key)
    {
        int mask = table.Length - 1, index = (int)((key * 0x9E3779B97F4A7C15 >> 32) * (ulong)table.Length >> 32);
        while (table[index].Key != key && table[index].Count != 0)
        {
            index = (index + 1) & mask;
        }

        return ref table[index];
    }

    private void Grow()
    {
        slots = new (uint, uint)[4 * slots.Length];
        uint count = 0;
        foreach (uint key in CollectionsMarshal.AsSpan(keys))
        {
            Find(slots, key) = (key, ++count);
        }
    }
}
