using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Packets;

/// <summary>The code-blocks that a precinct has in one subband, and what its packet headers have said about them so far.</summary>
internal sealed class PrecinctBand(Area grid)
{
    public Area Grid { get; } = grid;

    public CodeBlock[] Blocks { get; } = new CodeBlock[grid.Width * grid.Height];

    /// <summary>The first layer that has each block.</summary>
    public TagTree Inclusion { get; } = new(grid.Width, grid.Height);

    /// <summary>How many of each block's highest bit-planes are left out.</summary>
    public TagTree ZeroPlanes { get; } = new(grid.Width, grid.Height);

    public static PrecinctBand[] Of(Level level, long x, long y, Budget? budget)
    {
        var bands = new PrecinctBand[level.Bands.Length];
        for (int slot = 0; slot < bands.Length; slot++)
        {
            Area grid = level.Bands[slot].BlocksOf(x, y);
            budget?.Charge(400 + (64L * grid.Width * grid.Height), "precincts and code-blocks");
            bands[slot] = new(grid);
        }

        return bands;
    }
}

/// <summary>A code-block, as packet headers describe it.</summary>
internal struct CodeBlock
{
    public int Passes;
    public short ZeroPlanes;

    /// <summary>Lblock, less its first value of 3 (T.800, B.10.7.1).</summary>
    public byte ExtraLengthBits;

    public BlockCoder Coder;

    /// <summary>The latest entry in <see cref="Tile.Contributions"/>.</summary>
    public int Latest;

    /// <summary>The bits in the length of so many passes (B-19).</summary>
    public readonly int LengthBits(int passes) => 3 + ExtraLengthBits + BitOperations.Log2((uint)passes);
}

internal enum BlockCoder : byte
{
    /// <summary>No bytes yet. In Part 15 the passes so far may be placeholders.</summary>
    Unknown,
    Classic,
    HighThroughput,
}

/// <summary>The bytes that one packet adds to one codeword segment of a block.</summary>
internal readonly record struct Contribution(long Position, int Length, int FirstPass, int Passes, int Previous);
