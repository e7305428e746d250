namespace WaveletCodec.Files.Formats.Numpy;

/// <summary>
/// NumPy's arrays. Of three or more axes, a last one of up to four is the channels. The two before are the rows and columns,
/// and any others count pages. A shape that the pages alone would not give back travels in the metadata.
/// </summary>
internal static class NumpyFile
{
    private const int MostChannels = 4;

    public static bool HasSignature(ReadOnlySpan<byte> start) => start.StartsWith(NumpyHeader.Signature);

    public static Pages Open(FileBytes file, FileWork work)
    {
        var header = NumpyHeader.Read(file, out long start);
        long[] shape = header.Shape;
        if (shape.Contains(0))
        {
            throw new InvalidDataException("The array is empty.");
        }

        bool hasChannels = shape is [_, _, .., <= MostChannels];
        long[] axes = [1, 1, .. hasChannels ? shape : [.. shape, 1]];
        work.Limits.Check(Math.Min(axes[^2], int.MaxValue), Math.Min(axes[^3], int.MaxValue), (int)axes[^1]);
        var layout = header.Layout((int)axes[^1]);
        var image = new ImageInfo((int)axes[^2], (int)axes[^3], layout with { HasAlpha = layout is { Channels: 4, Kind: NumberKind.Unsigned, BytesPerSample: <= 2 } });
        int count = (int)Math.Min(int.MaxValue, axes[..^3].Aggregate(1.0, (pages, axis) => pages * axis));
        work.LeaveOutRest(file, RawSource.EndOf(file, start, image, count));
        work.CheckPages(count);
        if (header.IsColumnMajor)
        {
            work.CheckMemory("an array in Fortran's order", 3 * count * image.PixelBytes);
            (file, start) = (new(Transposed(file.Read(start, count * image.PixelBytes), shape, layout.BytesPerSample, work.Cancellation)), 0);
        }

        var first = shape.SequenceEqual(ShapeOf(image, count)) ? image : image with { Metadata = image.Metadata.WithArrayShape(shape) };
        return new(count, index => new RawSource(file, start + (index * image.PixelBytes), index == 0 ? first : image, isBigEndian: header.Type[0] == '>'));
    }

    /// <summary>The header is written last, when the pages have been counted.</summary>
    public static void Write(IEnumerable<OutputPage> pages, Stream output, FileWork work) => TemporaryStream.WriteSeekably(output, file =>
    {
        ImageInfo? first = null;
        long[]? stated = null;
        int count = 0, headerBytes = 128;
        foreach (var page in pages)
        {
            var image = page.Image;
            if (count++ == 0)
            {
                (first, stated) = (image, page.Metadata.Given.ArrayShape is { Length: <= NumpyHeader.MostAxes } shape ? shape : null);
                file.Write(new byte[headerBytes += (stated?.Length ?? 0) / 3 * 64]);
            }

            if ((image.Width, image.Height, image.Layout.Channels, NumpyHeader.TypeOf(image.Layout)) != (first!.Width, first.Height, first.Layout.Channels, NumpyHeader.TypeOf(first.Layout)))
            {
                throw new NotSupportedException($"Page {count} differs from the first in size or samples, so they make no array. Decode it to .tif, or one page at a time.");
            }

            page.Rows.ForEachBatch(
                rows =>
                {
                    ByteOrder.Convert(rows.Span, image.Layout.BytesPerSample, isBigEndian: false);
                    file.Write(rows.Span);
                },
                work.Cancellation);
        }

        long[] usual = ShapeOf(first!, count);
        file.Position = 0;
        file.Write(new NumpyHeader(NumpyHeader.TypeOf(first!.Layout), stated is not null && Elements(stated) == Elements(usual) ? stated : usual).ToBytes(headerBytes));
    });

    private static double Elements(long[] shape) => shape.Aggregate(1.0, (all, axis) => all * Math.Max(0, axis));

    private static long[] ShapeOf(ImageInfo page, int count) =>
        [.. count > 1 ? [count] : (long[])[], page.Height, page.Width, .. page.Layout.Channels > 1 ? [page.Layout.Channels] : (long[])[]];

    // Each element is read in turn while its indices count up, the first fastest, and is put where the last is fastest.
    private static byte[] Transposed(byte[] stored, long[] shape, int size, CancellationToken cancellation)
    {
        byte[] ordered = new byte[stored.Length];
        long[] indices = new long[shape.Length], strides = [.. shape.Select((_, axis) => (long)Elements(shape[(axis + 1)..]))];
        long to = 0;
        for (int from = 0; from < stored.Length / size; from++)
        {
            cancellation.ThrowIfCancellationRequested();
            Samples.Set(ordered, size, (int)to, Samples.Get(stored, size, from));
            for (int axis = 0; axis < shape.Length; to -= shape[axis] * strides[axis], indices[axis++] = 0)
            {
                to += strides[axis];
                if (++indices[axis] < shape[axis])
                {
                    break;
                }
            }
        }

        return ordered;
    }
}
