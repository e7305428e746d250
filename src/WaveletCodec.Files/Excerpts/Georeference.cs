using System.Text.RegularExpressions;

namespace WaveletCodec.Files.Excerpts;

/// <summary>Keeps an excerpt of a GeoTIFF in its place on Earth (OGC GeoTIFF 1.1, annex B.6).</summary>
internal static partial class Georeference
{
    private const int RasterTypeKey = 1025, PixelIsPoint = 2, TiePointLength = 6, MatrixLength = 16, PolynomialsLength = 92;

    public static ImageMetadata Correct(ImageMetadata metadata, Excerpt excerpt, FileWork work)
    {
        // A place in the excerpt is origin + scale x place in the whole. Counted from pixels' centres, the origin lies further in.
        double scale = excerpt.Scale, toCenter = (scale - 1) / 2;
        bool countsFromCenters = (metadata.TiffField(Tag.GeoKeys)?.Integers ?? []).Chunk(4).Skip(1).Any(key => key is [RasterTypeKey, 0, _, PixelIsPoint]);
        double left = excerpt.Left + (countsFromCenters ? toCenter : 0), top = excerpt.Top + (countsFromCenters ? toCenter : 0);
        double[]? size = metadata.TiffField(Tag.PixelScale)?.Reals;

        Change(Tag.PixelScale, length => length >= 2, values => [values[0] * scale, values[1] * scale, .. values[2..]]);
        Change(Tag.TiePoints, length => length % TiePointLength == 0, points => (points, size) is ([var i, var j, var k, var x, var y, var z], [var across, var down, ..])
            ? [0, 0, k, x + ((left - i) * across), y - ((top - j) * down), z]
            : [.. points.Chunk(TiePointLength).SelectMany<double[], double>(point => [(point[0] - left) / scale, (point[1] - top) / scale, .. point[2..]])]);
        foreach (int tag in (ReadOnlySpan<int>)[Tag.Transformation, Tag.IntergraphMatrix])
        {
            Change(tag, length => length == MatrixLength, matrix =>
                [.. matrix.Chunk(4).SelectMany<double[], double>(row => [row[0] * scale, row[1] * scale, row[2], row[3] + (row[0] * left) + (row[1] * top)])]);
        }

        // The offsets and scales of line and sample, which always count from centres.
        Change(Tag.RationalPolynomials, length => length == PolynomialsLength, terms =>
        [
            .. terms[..2], (terms[2] - excerpt.Top - toCenter) / scale, (terms[3] - excerpt.Left - toCenter) / scale,
            .. terms[4..7], terms[7] / scale, terms[8] / scale, .. terms[9..],
        ]);
        return metadata.TiffField(Tag.GdalMetadata) is { } items ? metadata.WithTiffField(Tag.GdalMetadata, Field.OfText(Statistics().Replace(items.Text, ""))) : metadata;

        void Change(int tag, Func<int, bool> isSound, Func<double[], double[]> change)
        {
            if (metadata.TiffField(tag) is { } field)
            {
                metadata = metadata.WithTiffField(tag, isSound(field.Count) ? Field.Doubles(change(field.Reals)) : null);
                if (!isSound(field.Count))
                {
                    work.LeaveOut($"TIFF tag {tag}", StaleMetadata.Reason);
                }
            }
        }
    }

    // GDAL computes them again when they are missing.
    [GeneratedRegex("""<Item name="STATISTICS_[^<]*</Item>\s*""")]
    private static partial Regex Statistics();
}
