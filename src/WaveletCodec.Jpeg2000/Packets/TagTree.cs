namespace WaveletCodec.Jpeg2000.Packets;

/// <summary>A number for each code-block of a precinct, coded through the least value of ever smaller squares (T.800, B.10.2).</summary>
internal sealed class TagTree
{
    private readonly Node[] nodes;
    private readonly (int Start, int Width)[] levels;

    public TagTree(int width, int height)
    {
        levels = new (int, int)[width * height == 0 ? 0 : BitOperations.Log2((uint)((2 * Math.Max(width, height)) - 1)) + 1];
        int count = 0;
        for (int level = 0; level < levels.Length; level++)
        {
            levels[level] = (count, Integers.ShiftUp(width, level));
            count += levels[level].Width * Integers.ShiftUp(height, level);
        }

        nodes = new Node[count];
    }

    /// <summary>For the encoder, before any is coded.</summary>
    public void Set(int x, int y, int value)
    {
        for (int level = 0; level < levels.Length; level++)
        {
            ref Node node = ref At(x, y, level);
            node.Headroom = Math.Max(node.Headroom, int.MaxValue - value);
        }
    }

    /// <summary>Codes whether a block's number is below a threshold, and if so the number.</summary>
    /// <returns>The number. Otherwise the complement of a level: no number in the block's square of 2^level is below the threshold.</returns>
    public int Code(HeaderBits bits, int x, int y, int threshold)
    {
        int least = 0;
        for (int level = levels.Length - 1; level >= 0; level--)
        {
            ref Node node = ref At(x, y, level);
            node.Least = Math.Max(node.Least, least);
            while (!node.IsKnown && node.Least < threshold)
            {
                node.IsKnown = bits.Flag(node.Least == int.MaxValue - node.Headroom);
                node.Least += node.IsKnown ? 0 : 1;
            }

            least = node.Least;
            if (least >= threshold)
            {
                return ~level;
            }
        }

        return least;
    }

    private ref Node At(int x, int y, int level) => ref nodes[levels[level].Start + ((y >> level) * levels[level].Width) + (x >> level)];

    private struct Node
    {
        public int Least;
        public bool IsKnown;

        // The encoder's value, counted down from the largest so that a fresh node is above all.
        public int Headroom;
    }
}
