namespace WaveletCodec.Bands;

/// <summary>One band of one channel of one tile, ready to be coded.</summary>
internal sealed unsafe class Band
{
    public required LevelPlanes Planes { get; init; }

    public required int Level { get; init; }

    /// <summary>The channel's place in its group: 0, or 1 and 2 for chroma.</summary>
    public required int Channel { get; init; }

    /// <summary>The place among its level's bands, which for a wavelet is the <see cref="Orientation"/>.</summary>
    public required int Index { get; init; }

    public required BlockMap Blocks { get; init; }

    public int Width { get; set; }

    public int Height { get; set; }

    /// <summary>The size of one step in the transform's coefficients.</summary>
    public float Step { get; set; }

    /// <summary>The same band one level coarser, in the transform's units and column order; all zero above the top level.</summary>
    public required Plane Parent { get; init; }

    /// <summary>The blocks of the band before in this channel, and of this band in the channel before.</summary>
    public (BlockMap? Band, BlockMap? Channel) Earlier { get; init; }

    public float* Quantized => Plane(PlaneKind.Quantized);

    public float* Exact => Plane(PlaneKind.Exact);

    public float* Refined => Plane(PlaneKind.Refined);

    /// <summary>How many coefficients of a parity lie in a run of a row's blocks. Only the last block can be narrow.</summary>
    public int Count(ReadOnlySpan<int> blocks, int parity) =>
        ((blocks.Length - 1) * Kernel.Lanes) + Math.Min(Kernel.Lanes, ((Width + 1 - parity) / 2) - (blocks[^1] * Kernel.Lanes));

    /// <summary>Zeroes the quantized and refined values, which only the blocks that were last active have, and makes none active.</summary>
    public void Clear()
    {
        ClearActiveBlocks(PlaneKind.Quantized);
        ClearActiveBlocks(PlaneKind.Refined);
        Blocks.Reset(Width, Height);
    }

    /// <summary>Forgets the row in which a cut chunk ran out.</summary>
    public void Discard(PlaneKind kind, int y) => new Span<float>(Plane(kind) + (y * Planes.Stride), (int)Planes.Stride).Clear();

    public float* Plane(PlaneKind kind) => Planes[kind, Channel, Index];

    /// <summary>Writes the quantized values in the transform's units and column order.</summary>
    public void CopyTo(Plane natural)
    {
        float* row = Quantized;
        for (int y = 0; y < Height; y++, row += Planes.Stride)
        {
            Kernel.Run(new MergeRow(row, row + Planes.HalfStride, natural.Row(y), (Width + 1) / 2, Step));
        }
    }

    private void ClearActiveBlocks(PlaneKind kind)
    {
        for (int row = 0; row < Blocks.Rows && Planes.Has(kind, Channel, Index); row++)
        {
            foreach (int column in Blocks.Active(row))
            {
                Planes.ClearBlock(Plane(kind) + Planes.Offset(column * BlockMap.Width, row * BlockMap.Height));
            }
        }
    }
}
