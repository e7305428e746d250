using WaveletCodec.Color;
using WaveletCodec.Transforms;

namespace WaveletCodec.Bands;

/// <summary>
/// The active blocks of one decoded tile's finest level, still on the tile's colour axes. That level is three quarters of the
/// coefficients and mostly empty, so it waits for the inverse transform in this form. The memory is reused from tile to tile.
/// </summary>
internal sealed unsafe class PackedLevel(Arena arena, PixelLayout layout)
{
    private const int Bands = 3, BlocksPerPage = 64;

    private readonly ChannelGroup[] groups = ChannelGroup.Of(layout);
    private readonly Matrix3[,] matrices = new Matrix3[layout.Channels, Bands];
    private readonly float* emptyBlock = arena.Allocate<float>(UnpackBlock.Size);
    private readonly List<nint> pages = [];
    private float*[] blocks = [];
    private int blocksUsed;

    /// <summary>Where the tile lies among the blocks of the whole image's level.</summary>
    public Region Area { get; private set; }

    /// <summary>The blocks that cover an area of a band.</summary>
    public static Region BlocksOf(Region band) => Integers.Between(
        band.X / BlockMap.Width, band.Y / BlockMap.Height, Integers.DivideUp(band.Right, BlockMap.Width), Integers.DivideUp(band.Bottom, BlockMap.Height));

    public void MoveTo(Region tile)
    {
        (Area, blocksUsed) = (BlocksOf(tile.Shrink(1)), 0);
        int count = Area.Width * Area.Height * Bands * layout.Channels;
        blocks = blocks.Length < count ? new float*[count] : blocks;
    }

    public void Pack(PlaneKind kind, TileLevel level, ChannelGroup group, Matrix3 axes)
    {
        for (int index = 0; index < Bands; index++)
        {
            matrices[group.First, index] = TileTransfer.OutwardMatrix(level, index, group, axes);
            for (int channel = 0; channel < group.Count; channel++)
            {
                Band band = level.Bands[channel, index];
                float* plane = band.Plane(kind);
                for (int row = 0; row < Area.Height; row++)
                {
                    for (int column = 0; column < Area.Width; column++)
                    {
                        Block(column, row, index, group.First + channel) = band.Blocks[column, row]
                            ? Keep(plane + band.Planes.Offset(column * BlockMap.Width, row * BlockMap.Height), band.Planes.HalfStride)
                            : emptyBlock;
                    }
                }
            }
        }
    }

    /// <summary>Writes its part of some blocks into planes that hold whole blocks.</summary>
    public void Unpack(Region wanted, Coefficients destination)
    {
        wanted = wanted.Intersect(Area);
        foreach (ChannelGroup group in groups)
        {
            for (int band = 0; band < Bands; band++)
            {
                for (int row = wanted.Y; row < wanted.Bottom; row++)
                {
                    UnpackRow(wanted with { Y = row, Height = 1 }, group, band, destination);
                }
            }
        }
    }

    private void UnpackRow(Region wanted, ChannelGroup group, int band, Coefficients destination)
    {
        var (first, second, third) = group.Triple;
        Matrix3 matrix = matrices[first, band];
        var (x, y, row) = (wanted.X * BlockMap.Width, wanted.Y * BlockMap.Height, wanted.Y - Area.Y);
        var natural = new RowTriple(destination.Detail(1, first, band).At(x, y), destination.Detail(1, second, band).At(x, y), destination.Detail(1, third, band).At(x, y));
        nint stride = destination.Detail(1, first, band).Stride;
        for (int column = wanted.X - Area.X; column < wanted.Right - Area.X; column++, natural += BlockMap.Width)
        {
            var source = new RowTriple(Block(column, row, band, first), Block(column, row, band, second), Block(column, row, band, third));
            Kernel.Run(new UnpackBlock(source, natural, stride, (float*)&matrix));
        }
    }

    private ref float* Block(int column, int row, int band, int channel) => ref blocks[(((((row * Bands) + band) * Area.Width) + column) * layout.Channels) + channel];

    private float* Keep(float* source, nint stride)
    {
        var (page, place) = Math.DivRem(blocksUsed++, BlocksPerPage);
        if (page == pages.Count)
        {
            pages.Add((nint)arena.Allocate<float>(BlocksPerPage * UnpackBlock.Size));
        }

        float* block = (float*)pages[page] + (place * UnpackBlock.Size);
        for (nint line = 0; line < 2 * BlockMap.Height; line++)
        {
            Unsafe.CopyBlock(block + (line * Kernel.Lanes), source + (line * stride), Kernel.Lanes * sizeof(float));
        }

        return block;
    }
}
