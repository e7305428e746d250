namespace WaveletCodec.Files.Formats.Tiff;

/// <summary>A page's samples by rows. One row of strips or tiles is open at a time, and a large one is decompressed as it is read.</summary>
internal sealed class TiffRows : ImageSource
{
    private const long MostBytesOpen = 1L << 31;

    private readonly FileBytes file;
    private readonly TiffStorage storage;
    private readonly FileWork work;
    private readonly bool isCodedAsPictures;
    private readonly int planes;
    private readonly TiffSegment?[] open;
    private readonly byte[] stored, samples;

    public TiffRows(FileBytes file, TiffStorage storage, ImageInfo image, FileWork work)
    {
        (this.file, this.storage, Image, this.work) = (file, storage, image, work);
        isCodedAsPictures = PictureSegments.Applies(storage);
        planes = isCodedAsPictures ? 1 : storage.Planes;
        CheckSizes();
        open = new TiffSegment?[planes * storage.Across];
        stored = new byte[storage.SegmentRowBytes];
        samples = new byte[(long)storage.SegmentWidth * image.Layout.BytesPerPixel / planes];
    }

    public override ImageInfo Image { get; }

    public override bool IsCompressed => storage.Compression != TiffCompression.None;

    public override void ReadRows(int firstRow, Span<byte> destination)
    {
        for (int y = firstRow; !destination.IsEmpty; y++, destination = destination[RowBytes..])
        {
            work.Cancellation.ThrowIfCancellationRequested();
            var (segmentRow, rowInSegment) = Math.DivRem(y, storage.SegmentHeight);
            for (int slot = 0; slot < open.Length; slot++)
            {
                var (plane, column) = Math.DivRem(slot, storage.Across);
                if (rowInSegment == 0)
                {
                    Open(open[slot] ??= new(work), plane, segmentRow, column);
                }

                ReadRow(open[slot]!);
                Place(plane, column, destination);
            }
        }
    }

    public override void Dispose()
    {
        Array.ForEach(open, segment => segment?.Dispose());
        base.Dispose();
    }

    // Nothing is allocated on the word of a header that the file's length belies. No coding but fax passes 65536:1.
    private void CheckSizes()
    {
        for (int index = 0; index < storage.Offsets.Length; index++)
        {
            long length = storage.Lengths[index], needed = (long)storage.RowsOf(index / storage.Across % storage.Down) * storage.SegmentRowBytes;
            bool isPlain = storage.Compression == TiffCompression.None && !isCodedAsPictures;
            bool isShort = isPlain ? length < needed : storage.Fax is null && length < needed >> 16;
            long start = storage.Offsets[index] + storage.Shift;
            if (length == 0)
            {
                if (start != storage.Shift)
                {
                    work.Warn("Some of its strips or tiles are empty, and are filled in.");
                }
            }
            else if (isShort || !file.Holds(start, isPlain ? needed : length))
            {
                throw TiffSegment.EndsEarly();
            }
            else if (start < TagWriter.HeaderBytes || (start < storage.Tags.NextAt && start + (isPlain ? needed : 1) > storage.Tags.Offset))
            {
                throw new InvalidDataException("The TIFF file is damaged: a strip or tile is said to lie within its header or directory.");
            }
        }

        if (storage.HasSurplus)
        {
            work.LeaveOut("strips or tiles beyond those of its picture");
        }

        long segmentBytes = (long)storage.SegmentWidth * (isCodedAsPictures ? storage.SegmentHeight : storage.RowsOf(0)) * Image.Layout.BytesPerPixel / planes;
        double bytesOpen = (double)planes * storage.Across * (isCodedAsPictures ? segmentBytes : Math.Min(segmentBytes, TiffSegment.MostBytesAtOnce));
        if (bytesOpen >= MostBytesOpen)
        {
            throw new NotSupportedException("One row of its strips or tiles takes over 2 GiB. Save it with smaller ones.");
        }

        work.CheckMemory("one row of its strips or tiles", (long)bytesOpen);
    }

    private void Open(TiffSegment segment, int plane, int segmentRow, int column)
    {
        int index = storage.IndexOf(plane, segmentRow, column), rows = storage.RowsOf(segmentRow);
        if (storage.Lengths[index] == 0)
        {
            segment.OpenAsMissing();
        }
        else if (isCodedAsPictures)
        {
            segment.Open(PictureSegments.Decode(file, storage, segmentRow, column, work));
        }
        else
        {
            long offset = storage.Offsets[index] + storage.Shift;
            var coded = file.Slice(offset, Math.Min(storage.Lengths[index], file.Length - offset));
            segment.Open(coded, storage, (long)rows * storage.SegmentRowBytes);
        }
    }

    private void ReadRow(TiffSegment segment)
    {
        int size = Image.Layout.BytesPerSample;
        if (segment.IsMissing)
        {
            FillAsMissing(size);
        }
        else if (isCodedAsPictures)
        {
            segment.Read(samples);
        }
        else if (storage.Bits == 8 * size)
        {
            segment.Read(samples);
            TiffPredictor.Undo(storage.Tags.Number(Tag.Predictor) ?? 1, samples, stored, storage);
        }
        else
        {
            segment.Read(stored);
            if (storage.Tags.Number(Tag.Predictor) is > 1 && IsCompressed)
            {
                throw new NotSupportedException($"It has a predictor on samples of {storage.Bits} bits, which cannot be read.");
            }

            for (int at = 0; storage is { Bits: 24, IsBigEndian: false } && at < stored.Length; at += 3)
            {
                stored.AsSpan(at, 3).Reverse();
            }

            Samples.Unpack(stored, storage.Bits, samples, size, storage.Kind == NumberKind.Signed);
        }
    }

    // GDAL leaves out the tiles that hold nothing but the no-data value, or else zero.
    private void FillAsMissing(int size)
    {
        uint missing = NoData.AsSample(NoData.Of(Image.Metadata) ?? 0, Image.Layout);
        for (int index = 0; index < samples.Length / size; index++)
        {
            Samples.Set(samples, size, index, missing);
        }
    }

    private void Place(int plane, int column, Span<byte> row)
    {
        var (size, channels) = (Image.Layout.BytesPerSample, Image.Layout.Channels);
        int left = column * storage.SegmentWidth, count = Math.Min(storage.SegmentWidth, Image.Width - left);
        if (planes == 1)
        {
            samples.AsSpan(0, count * size * channels).CopyTo(row[(left * size * channels)..]);
            return;
        }

        for (int x = 0; x < count; x++)
        {
            Samples.Set(row, size, ((left + x) * channels) + plane, Samples.Get(samples, size, x));
        }
    }
}
