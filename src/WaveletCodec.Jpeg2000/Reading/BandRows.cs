using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Jpeg2000.Lifting;
using WaveletCodec.Jpeg2000.Packets;

namespace WaveletCodec.Jpeg2000.Reading;

/// <summary>A stage that gives the rows of its window, from top to bottom.</summary>
internal unsafe interface IRows
{
    /// <summary>A row, which must not be changed, and is valid until the next is asked for.</summary>
    int* Row(long y);
}

/// <summary>A tile that is being decoded, and what its stages share.</summary>
internal sealed unsafe record TileWork(Decoding Decoding, Tile Tile, Arena Arena)
{
    /// <summary>The worker that has the tile for now, or null if its blocks are to be spread over all.</summary>
    public int? Worker { get; set; }

    public int* NewCells(long count)
    {
        Tile.Budget?.Reserve(sizeof(int) * count, "rows of code-blocks");
        return LiftingSteps.NewRow(Arena, count);
    }
}

/// <summary>A subband's coefficients, decoded one row of code-blocks at a time.</summary>
internal sealed unsafe class BandRows : IRows
{
    private readonly TileWork work;
    private readonly Band band;
    private readonly float step;
    private readonly Area covered;
    private readonly nint stride;
    private readonly int* cells;

    // Most blocks of a lossy picture are empty. Their place is cleared only if an earlier block has written to it.
    private readonly bool[] isWritten;
    private Area rows;
    private nint rowStride;

    /// <param name="work">The tile.</param>
    /// <param name="band">One of its subbands.</param>
    /// <param name="scale">What the lifting steps need its 9/7 coefficients multiplied by.</param>
    public BandRows(TileWork work, Band band, double scale)
    {
        (this.work, this.band, step) = (work, band, (float)(band.Step * scale));
        Area wanted = band.WantedBlocks;
        covered = band.Area.Intersect(band.Area with { Left = wanted.Left << band.BlockSize.X, Right = wanted.Right << band.BlockSize.X });
        stride = Integers.RoundUp(covered.Width, Kernel.Lanes) + Kernel.Lanes;
        cells = work.NewCells(stride * Height);
        isWritten = new bool[wanted.Width];
    }

    private int Height => Math.Min(1 << band.BlockSize.Y, covered.Height);

    public int* Row(long y)
    {
        if (isWritten.Length == 0)
        {
            return cells;
        }

        if (y >= rows.Bottom)
        {
            DecodeRow(y >> band.BlockSize.Y);
        }

        return cells + ((y - rows.Top) * rowStride) + (band.Window.Left - covered.Left);
    }

    private void DecodeRow(long blockRow)
    {
        rows = covered.Intersect(covered with { Top = blockRow << band.BlockSize.Y, Bottom = (blockRow + 1) << band.BlockSize.Y });
        if (work.Worker is { } worker)
        {
            Checkpoint.Pass();
            for (int index = 0; index < isWritten.Length; index++)
            {
                Decode(index, worker);
            }
        }
        else
        {
            work.Decoding.Workers.ForEach(isWritten.Length, Decode);
        }

        // Where all rows are zeros, one of them serves, and stays in the cache.
        rowStride = isWritten.Contains(true) ? stride : 0;
    }

    private void Decode(int index, int worker)
    {
        long x = band.WantedBlocks.Left + index, y = rows.Top >> band.BlockSize.Y;
        Area area = Area.Cell(x, y, band.BlockSize).Intersect(rows);
        int* destination = cells + (area.Left - covered.Left);
        if (band.Block(x, y) is { Latest: not 0 } block)
        {
            BlockReader reader = work.Decoding.Blocks[worker];
            if (reader.Decode(work.Tile, band, block, area))
            {
                reader.Store(destination, stride, band.Level.Component.Style.IsReversible, step);
                isWritten[index] = true;
                return;
            }

            work.Decoding.Lose(work.Tile.Area, band.Level.Number, Faults.Damaged("a code-block makes no sense", isRecoverable: true));
        }

        for (int row = 0; isWritten[index] && row < Height; row++)
        {
            new Span<int>(destination + (row * stride), area.Width).Clear();
        }

        isWritten[index] = false;
    }
}
