using WaveletCodec.Color;
using WaveletCodec.Transforms;

namespace WaveletCodec.Bands;

/// <summary>Brings a level from the whole image's coefficients into a tile, where they are on the tile's colour axes and in steps.</summary>
internal static unsafe class TileTransfer
{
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
                Move(natural, first.Stride, split, level, group, (float*)&matrix, area.Width);
                level.Planes.TrimRow(split.First, area.Width);
                level.Planes.TrimRow(split.Second, area.Width);
                level.Planes.TrimRow(split.Third, area.Width);
            }
        }
    }

    private static void Move(RowTriple natural, nint stride, RowTriple split, TileLevel level, ChannelGroup group, float* matrix, int width)
    {
        nint toOdd = level.Planes.HalfStride;
        int pairs = (width + 1) / 2;
        if (group.Count == 3)
        {
            Kernel.Run(new MixChannels(natural, split, toOdd, stride, matrix, pairs));
        }
        else
        {
            Kernel.Run(new SplitRow(natural.First, split.First, split.First + toOdd, pairs, matrix[0]));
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
