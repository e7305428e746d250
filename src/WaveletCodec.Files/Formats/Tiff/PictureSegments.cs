using Sdcb.SimdCodecs.Tiff;
using WaveletCodec.Files.Formats.Jpeg;

namespace WaveletCodec.Files.Formats.Tiff;

/// <summary>JPEG and subsampled YCbCr code a segment as a picture. The library decodes each from a small TIFF file of its own.</summary>
internal static class PictureSegments
{
    private static readonly int[] CodingTags =
        [Tag.Compression, Tag.FillOrder, Tag.Planar, Tag.Predictor, Tag.JpegTables, Tag.LumaWeights, Tag.Subsampling, Tag.BlackAndWhite];

    public static bool Applies(TiffStorage storage) => storage.Compression == TiffCompression.Jpeg || storage.Photometric == ColorModels.YCbCr;

    /// <summary>All channels of the segments at one place, interleaved. YCbCr becomes RGB.</summary>
    public static byte[] Decode(FileBytes file, TiffStorage storage, int segmentRow, int column, FileWork work)
    {
        bool isYCbCr = storage.Photometric == ColorModels.YCbCr;
        if (storage is not { Kind: NumberKind.Unsigned, Bits: 8 })
        {
            throw new NotSupportedException($"It has {storage.Bits}-bit samples in JPEG or YCbCr coding, which cannot be read.");
        }

        if (storage.Compression != TiffCompression.Jpeg)
        {
            work.Warn("Its YCbCr samples are converted to RGB.");
        }

        int rows = storage.IsTiled ? storage.SegmentHeight : storage.RowsOf(segmentRow);
        byte[][] planes =
        [
            .. Enumerable.Range(0, storage.Planes)
                .Select(plane => storage.IndexOf(plane, segmentRow, column))
                .Select(index => file.Read(storage.Offsets[index], storage.Lengths[index])),
        ];
        foreach (byte[] plane in storage.Compression == TiffCompression.Jpeg ? planes : [])
        {
            byte[] whole = storage.Tags[Tag.JpegTables]?.Bytes is [_, _, _, _, ..] tables ? [.. tables.AsSpan(..^2), .. plane.Skip(2)] : plane;
            JpegScans.Check(JpegSegment.Split(whole, out _), hasEnd: true, work);
        }

        byte[] small = Wrap(planes, storage, rows);
        byte[] pixels = Whole.Library.Guard("TIFF", () =>
        {
            using var converted = isYCbCr ? TiffImageDecoder.Decode(small, null, work.Cancellation) : null;
            return converted?.Pixels.ToArray() ?? Sdcb.SimdCodecs.Tiff.TiffReader.ReadPage(small, 0, work.Cancellation).Pixels.ToArray();
        });
        return pixels.Length == (long)storage.SegmentWidth * rows * storage.Channels
            ? pixels
            : throw new NotSupportedException("It has further channels beside YCbCr, which cannot be read.");
    }

    private static byte[] Wrap(byte[][] planes, TiffStorage storage, int rows)
    {
        var tags = new TagDirectory
        {
            [Tag.Width] = Field.Longs(storage.SegmentWidth),
            [Tag.Height] = Field.Longs(rows),
            [Tag.RowsPerStrip] = Field.Longs(rows),
            [Tag.SamplesPerPixel] = Field.Shorts(storage.Channels),
            [Tag.BitsPerSample] = Field.Shorts(Enumerable.Repeat((long)storage.Bits, storage.Channels)),
            [Tag.Photometric] = Field.Shorts(storage.Channels >= 3 ? storage.Photometric : ColorModels.BlackIsZero),
            [Tag.StripOffsets] = Field.Longs(planes.Select((_, index) => TagWriter.HeaderBytes + planes.Take(index).Sum(plane => (long)plane.Length))),
            [Tag.StripLengths] = Field.Longs(planes.Select(plane => (long)plane.Length)),
        };
        Array.ForEach(CodingTags, tag => tags[tag] = storage.Tags[tag]);

        // JPEG has its own order of bits, whatever the tag says.
        tags[Tag.FillOrder] = storage.Compression == TiffCompression.Jpeg ? null : tags[Tag.FillOrder];
        return TagWriter.SmallFile(tags, planes.Aggregate((all, next) => [.. all, .. next]));
    }
}
