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
            var (first, second, third) = group.Triple;
            ReadOnlySpan<BandRows> planes = [level.RowsIn(source, first, band), level.RowsIn(source, second, band), level.RowsIn(source, third, band)];
            Matrix3 matrix = inverse;
            for (int entry = 0; entry < 3 * group.Count; entry++)
            {
                matrix[entry] /= level.Bands[entry / 3, band].Step * planes[0].Scale;
            }

            if (planes[0].IsNarrow)
            {
                Import<short>(planes, level, group, band, (float*)&matrix);
            }
            else
            {
                Import<float>(planes, level, group, band, (float*)&matrix);
            }
        }
    }

    private static void Import<TValue>(ReadOnlySpan<BandRows> planes, TileLevel level, ChannelGroup group, int band, float* matrix)
        where TValue : unmanaged
    {
        Region area = level.Area(band);
        RowTriple split = TilePlanes(level, group, band, PlaneKind.Exact);
        for (int y = area.Y; y < area.Bottom; y++, split += level.Planes.Stride)
        {
            Checkpoint.Pass();
            nint offset = planes[0].Offset(y);
            TValue* first = planes[0].Column<TValue>(area.X) + offset, second = planes[1].Column<TValue>(area.X) + offset, third = planes[2].Column<TValue>(area.X) + offset;
            if (group.Count == 3)
            {
                Kernel.Run(new MixChannels<TValue>(first, second, third, split, level.Planes.HalfStride, planes[0].Stride, matrix, (area.Width + 1) / 2));
            }
            else
            {
                Kernel.Run(new SplitRow<TValue>(first, split.First, split.First + level.Planes.HalfStride, (area.Width + 1) / 2, matrix[0]));
            }

            level.Planes.TrimRow(split.First, area.Width);
            level.Planes.TrimRow(split.Second, area.Width);
            level.Planes.TrimRow(split.Third, area.Width);
        }
    }

    private static RowTriple TilePlanes(TileLevel level, ChannelGroup group, int band, PlaneKind kind)
    {
        var (first, second, third) = (group with { First = 0 }).Triple;
        return new(level.Planes[kind, first, band], level.Planes[kind, second, band], level.Planes[kind, third, band]);
    }
}
