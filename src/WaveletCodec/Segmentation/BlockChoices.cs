namespace WaveletCodec.Segmentation;

/// <summary>Gives each block to the wavelet or to the graphics coder, in areas that are large and compact, since every border costs bits on both sides.</summary>
internal sealed class BlockChoices
{
    // All in bits: the most that one block counts in the first vote; the pull of each neighbour; and what a border, and an area of wavelet, must earn.
    private const float MostVote = 40, Pull = 6, BorderCost = 30, AreaCost = 3000;
    private const int VoteReach = 2, Sweeps = 4;

    private readonly BlockGains blocks;
    private readonly bool[] isWavelet;

    public BlockChoices(BlockGains blocks)
    {
        (this.blocks, isWavelet) = (blocks, new bool[blocks.Gains.Length]);
        for (int block = 0; block < isWavelet.Length; block++)
        {
            isWavelet[block] = !blocks.IsFlat[block] && Vote(block % blocks.Columns, block / blocks.Columns) > 0;
        }

        for (int visit = 0; visit < Sweeps * isWavelet.Length; visit++)
        {
            int block = visit / isWavelet.Length % 2 == 0 ? visit % isWavelet.Length : isWavelet.Length - 1 - (visit % isWavelet.Length);
            isWavelet[block] = !blocks.IsFlat[block] && blocks.Gains[block] + (Pull * Lead(block % blocks.Columns, block / blocks.Columns)) > 0;
        }

        DropIslands(ofWavelet: true);
        DropIslands(ofWavelet: false);
    }

    public static (int X, int Y)[] Sides { get; } = [(-1, 0), (1, 0), (0, -1), (0, 1)];

    /// <summary>Whether a block is the wavelet's. Outside the tile the nearest block counts.</summary>
    public bool this[int column, int row] => isWavelet[(Math.Clamp(row, 0, blocks.Rows - 1) * blocks.Columns) + Math.Clamp(column, 0, blocks.Columns - 1)];

    private float Vote(int column, int row)
    {
        float sum = 0;
        for (int y = Math.Max(0, row - VoteReach); y <= Math.Min(blocks.Rows - 1, row + VoteReach); y++)
        {
            for (int x = Math.Max(0, column - VoteReach); x <= Math.Min(blocks.Columns - 1, column + VoteReach); x++)
            {
                sum += Math.Clamp(blocks.Gains[(y * blocks.Columns) + x], -MostVote, MostVote);
            }
        }

        return sum;
    }

    // How many more of the eight neighbours are the wavelet's than not.
    private int Lead(int column, int row)
    {
        int lead = 0;
        for (int place = 0; place < 9; place++)
        {
            lead += place == 4 ? 0 : this[column + (place % 3) - 1, row + (place / 3) - 1] ? 1 : -1;
        }

        return lead;
    }

    private void DropIslands(bool ofWavelet)
    {
        bool[] isSeen = new bool[isWavelet.Length];
        List<int> island = [];
        for (int first = 0; first < isWavelet.Length; first++)
        {
            if (isSeen[first] || isWavelet[first] != ofWavelet)
            {
                continue;
            }

            (float gain, int border, isSeen[first]) = (0, 0, true);
            island.Clear();
            island.Add(first);
            for (int next = 0; next < island.Count; next++)
            {
                gain += blocks.Gains[island[next]];
                foreach (var side in Sides)
                {
                    int column = Math.Clamp((island[next] % blocks.Columns) + side.X, 0, blocks.Columns - 1);
                    int neighbour = (Math.Clamp((island[next] / blocks.Columns) + side.Y, 0, blocks.Rows - 1) * blocks.Columns) + column;
                    border += isWavelet[neighbour] != ofWavelet ? 1 : 0;
                    if (isWavelet[neighbour] == ofWavelet && !isSeen[neighbour])
                    {
                        isSeen[neighbour] = true;
                        island.Add(neighbour);
                    }
                }
            }

            // Flat colour that reaches the tile's edge is a page's margin rather than a patch in a photograph, and is worth having exact.
            bool isMargin = !ofWavelet && island.Exists(block => blocks.IsFlat[block] && IsAtEdge(block));
            if (border > 0 && !isMargin && (ofWavelet ? gain - AreaCost : -gain) < BorderCost * border)
            {
                island.ForEach(block => isWavelet[block] = !ofWavelet);
            }
        }
    }

    private bool IsAtEdge(int block) => block < blocks.Columns || block >= isWavelet.Length - blocks.Columns || (block + 1) % blocks.Columns <= 1;
}
