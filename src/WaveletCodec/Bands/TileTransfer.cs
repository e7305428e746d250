using WaveletCodec.Color;
using WaveletCodec.Transforms;

namespace WaveletCodec.Bands;

/// <summary>Moves a level between the whole image's coefficients and a tile, where they are on the tile's colour axes and in steps.</summary>
internal sealed unsafe class TileTransfer(Arena arena, int widestTile)
{
    private readonly Plane scratch = new(arena, widestTile, 3);

    public static void Import(Coefficients source, TileLevel level, ChannelGroup group, Matrix3 axes)
    {
        Matrix3 inverse = group.Count == 3 ? axes.Inverse() : Matrix3.Identity;
        for (int band = 0; band < level.BandCount; band++)
        {
            Matrix3 matrix = inverse;
            for (int entry = 0; entry < 3 * group.Count; entry++)
            {
                matrix[entry] /= level.Bands[entry / 3, band].Step;
            }

            Region area = level.Area(band);
            var (first, second, third) = ImagePlanes(source, level, group, band);
            RowTriple origin = TilePlanes(level, group, band, PlaneKind.Exact);
            for (int y = 0; y < area.Height; y++)
            {
                var natural = new RowTriple(first.At(area.X, area.Y + y), second.At(area.X, area.Y + y), third.At(area.X, area.Y + y));
                RowTriple split = origin + (y * level.Planes.Stride);
                Move(natural, first.Stride, split, level, group, (float*)&matrix, area.Width, isInward: true);
                level.Planes.TrimRow(split.First, area.Width);
                level.Planes.TrimRow(split.Second, area.Width);
                level.Planes.TrimRow(split.Third, area.Width);
            }
        }
    }

    /// <summary>From a band's values in steps to the transform's coefficients.</summary>
    public static Matrix3 OutwardMatrix(TileLevel level, int band, ChannelGroup group, Matrix3 axes)
    {
        Matrix3 matrix = group.Count == 3 ? axes : Matrix3.Identity;
        for (int entry = 0; entry < 9; entry++)
        {
            matrix[entry] *= level.Bands[entry % group.Count, band].Step;
        }

        return matrix;
    }

    public void Export(PlaneKind kind, TileLevel level, ChannelGroup group, Matrix3 axes, Coefficients destination)
    {
        for (int band = 0; band < level.BandCount; band++)
        {
            Matrix3 matrix = OutwardMatrix(level, band, group, axes);
            var (first, second, third) = ImagePlanes(destination, level, group, band);
            Region area = level.Area(band), wanted = area.Intersect(first.Area);
            RowTriple origin = TilePlanes(level, group, band, kind), spare = new(scratch.Row(0), scratch.Row(1), scratch.Row(2));

            // Whole vectors would spill into the next tile, or out of the area that the planes hold.
            bool isDirect = wanted.Width == area.Width && area.Width % BlockMap.Width == 0;
            for (int y = wanted.Y; y < wanted.Bottom && wanted.Width > 0; y++)
            {
                var natural = new RowTriple(first.At(wanted.X, y), second.At(wanted.X, y), third.At(wanted.X, y));
                Move(isDirect ? natural : spare, first.Stride, origin + ((y - area.Y) * level.Planes.Stride), level, group, (float*)&matrix, area.Width, isInward: false);
                for (int channel = 0; !isDirect && channel < group.Count; channel++)
                {
                    float* row = channel == 0 ? natural.First : channel == 1 ? natural.Second : natural.Third;
                    scratch.Span(channel).Slice(wanted.X - area.X, wanted.Width).CopyTo(new Span<float>(row, wanted.Width));
                }
            }
        }
    }

    private static void Move(RowTriple natural, nint stride, RowTriple split, TileLevel level, ChannelGroup group, float* matrix, int width, bool isInward)
    {
        nint toOdd = level.Planes.HalfStride;
        int pairs = (width + 1) / 2;
        if (group.Count == 3)
        {
            Kernel.Run(new MixChannels(natural, split, toOdd, stride, matrix, pairs, isInward));
        }
        else if (isInward)
        {
            Kernel.Run(new SplitRow(natural.First, split.First, split.First + toOdd, pairs, matrix[0]));
        }
        else
        {
            Kernel.Run(new MergeRow(split.First, split.First + toOdd, natural.First, pairs, matrix[0]));
        }
    }

    private static (Plane, Plane, Plane) ImagePlanes(Coefficients image, TileLevel level, ChannelGroup group, int band)
    {
        var (first, second, third) = group.Triple;
        return (level.PlaneIn(image, first, band), level.PlaneIn(image, second, band), level.PlaneIn(image, third, band));
    }

    private static RowTriple TilePlanes(TileLevel level, ChannelGroup group, int band, PlaneKind kind)
    {
        var (first, second, third) = (group with { First = 0 }).Triple;
        return new(level.Planes[kind, first, band], level.Planes[kind, second, band], level.Planes[kind, third, band]);
    }
}
