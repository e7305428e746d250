namespace WaveletCodec.Jpeg2000.Writing;

/// <summary>Shares the parts of all blocks among the layers, those first that remove the most error for their bytes (T.800, J.14).</summary>
internal sealed class Allocation(CodedTile tile, int layers)
{
    // Each layer doubles the bytes, unless the first would then have less than this share of them.
    private const float LeastFirstOctaves = -8;
    private const int MostFillers = 12;

    private readonly (WrittenBlock Block, int Part)[] parts =
        [.. tile.Blocks.SelectMany(block => block.Cuts.Select((_, part) => (block, part))).OrderByDescending(entry => entry.block.SlopeOf(entry.part))];

    /// <summary>Keeps all parts, and returns the file's size.</summary>
    public long KeepAll() => Keep(parts.Length);

    /// <summary>Keeps the best parts that fit, and returns the file's size, which is more than asked for if not even the headers fit.</summary>
    public long Fit(long bytes)
    {
        if (KeepAll() <= bytes)
        {
            return tile.Length;
        }

        // Leaving out parts also shortens the headers, so dropping the excess in parts alone is nearly always enough.
        int fitting = parts.Length, tooMany = parts.Length;
        for (long excess = tile.Length - bytes; excess > 0 && fitting > 0; excess = Keep(fitting) - bytes)
        {
            for (tooMany = fitting; excess > 0 && fitting > 0;)
            {
                excess -= LengthOf(--fitting);
            }
        }

        while (tooMany - fitting > 1)
        {
            int middle = (fitting + tooMany) / 2;
            (fitting, tooMany) = Keep(middle) <= bytes ? (middle, tooMany) : (fitting, middle);
        }

        // The next part is too long, but a later one may fill the gap.
        Keep(fitting);
        for (int index = fitting + 1, tries = 0; index < parts.Length && tries < MostFillers && (bytes - tile.Length) * 4096 > bytes; index++)
        {
            var (block, part) = parts[index];
            if ((part == 0 || block.Layers[part - 1] != WrittenBlock.Dropped) && block.SlopeOf(part) > 0 && tile.Length + LengthOf(index) < bytes)
            {
                (block.Layers[part], tries) = ((byte)(layers - 1), tries + 1);
                if (tile.Arrange() > bytes)
                {
                    block.Layers[part] = WrittenBlock.Dropped;
                    tile.Arrange();
                }
            }
        }

        return tile.Length;
    }

    private int LengthOf(int index) => parts[index].Block.LengthOf(parts[index].Part);

    private long Keep(int count)
    {
        long total = Enumerable.Range(0, count).Sum(index => (long)LengthOf(index)), sum = 0;
        float octaves = Math.Max(-1, LeastFirstOctaves / Math.Max(1, layers - 1));
        for (int index = 0, layer = 0; index < parts.Length; index++)
        {
            while (layer < layers - 1 && sum > total * (double)PortableMath.Exp2(octaves * (layers - 1 - layer)))
            {
                layer++;
            }

            parts[index].Block.Layers[parts[index].Part] = index < count ? (byte)layer : WrittenBlock.Dropped;
            sum += LengthOf(index);
        }

        return tile.Arrange();
    }
}
