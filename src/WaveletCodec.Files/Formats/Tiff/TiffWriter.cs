namespace WaveletCodec.Files.Formats.Tiff;

/// <summary>
/// Writes pages by rows, in Deflate strips that are compressed on the other cores. The directories wait in a temporary stream
/// and come last, because only then is it known whether the file must be BigTIFF.
/// </summary>
internal static class TiffWriter
{
    private const int StripBytes = 1 << 18;

    /// <summary>The depth that any reader takes this layout in, or null if it has to be packed or stretched.</summary>
    public static int? UsualBits(PixelLayout layout) =>
        layout.Bits == 8 * layout.BytesPerSample || layout is { Channels: 1, SampleType: SampleType.Unsigned8, MaxValue: 1 or 3 or 15 } ? layout.Bits : null;

    /// <summary>Whether the samples are written with their values, in as many bits as they have. They are where a TIFF had them so.</summary>
    public static bool Packs(PixelLayout layout, ImageMetadata metadata) =>
        layout.Bits < 8 * layout.BytesPerSample && int.IsPow2(layout.MaxValue + 1) && (metadata.TiffNumber(Tag.BitsPerSample) ?? UsualBits(layout)) == layout.Bits;

    public static void Write(IEnumerable<OutputPage> pages, Stream output, FileWork work) =>
        TemporaryStream.WriteSeekably(output, file => Write(pages, file, uint.MaxValue, work));

    /// <summary>A file that would be longer than <paramref name="mostClassicBytes"/> is BigTIFF.</summary>
    public static void Write(IEnumerable<OutputPage> pages, Stream file, long mostClassicBytes, FileWork work)
    {
        using var waiting = new TemporaryStream();
        var draft = new TagWriter(isWide: true, isBigEndian: false);
        waiting.Write(draft.Header(TagWriter.WideHeaderBytes));
        file.Write(new byte[TagWriter.WideHeaderBytes]);
        var (count, isBigEndian) = (0, false);
        foreach (var page in pages)
        {
            isBigEndian |= count++ == 0 && page.Metadata.Given.Text(Extras.TiffOrder) == Extras.BigEndian;
            waiting.Write(draft.Serialize(WritePage(page, file, isBigEndian, work), waiting.Length, hasNext: true));
        }

        file.Write(new byte[file.Position % 2]);
        long first = file.Position;
        var writer = new TagWriter(isWide: first + waiting.Length > mostClassicBytes, isBigEndian);
        var directories = new TagReader(new FileBytes(waiting, origin: 0));
        for (long next = directories.First; count-- > 0;)
        {
            var tags = directories.Read(next)!;
            file.Write(writer.Serialize(tags, file.Position, hasNext: count > 0));
            next = tags.Next;
        }

        file.Position = 0;
        file.Write(writer.Header(first));
    }

    private static TagDirectory WritePage(OutputPage page, Stream file, bool isBigEndian, FileWork work)
    {
        var ((width, height, layout), metadata) = (page.Image, page.Metadata);
        var tags = TiffMetadata.Write(metadata, work);
        WriteMeaning(tags, layout, metadata);
        int bits = Packs(layout, metadata.Given) ? layout.Bits : 8 * layout.BytesPerSample;

        // Few programs read the predictor for floats, so they go without.
        bool predicts = bits == 8 * layout.BytesPerSample && layout.Kind != NumberKind.Float;
        var source = ColorModels.IsInverted(layout, metadata.Given) ? new InvertedSource(page.Rows) : page.Rows;
        source = ColorModels.IsDividedByAlpha(layout, metadata.Given) ? new AlphaProductSource(source, divides: false) : source;

        int rows = page.Image.RowsIn(StripBytes);
        List<long> offsets = [], lengths = [];
        using var strips = new OrderedWork<Strip>(rows == height ? 1 : work.Threads, () => new(page.Image, rows, bits, predicts, isBigEndian), strip => strip.Compress(), strip =>
        {
            offsets.Add(file.Position);
            lengths.Add(strip.Coded.Length);
            file.Write(strip.Coded);
        });
        for (int top = 0; top < height; top += rows)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            var strip = strips.Next();
            source.ReadRows(top, strip.Hold(Math.Min(rows, height - top)));
            strips.Start(strip);
        }

        strips.Finish();
        (tags[Tag.Width], tags[Tag.Height], tags[Tag.RowsPerStrip]) = (Field.Longs(width), Field.Longs(height), Field.Longs(rows));
        (tags[Tag.StripOffsets], tags[Tag.StripLengths]) = (Field.Of(FieldType.Long8, offsets), Field.Of(FieldType.Long8, lengths));
        (tags[Tag.SamplesPerPixel], tags[Tag.Planar]) = (Field.Shorts(layout.Channels), Field.Shorts(1));
        tags[Tag.BitsPerSample] = Field.Shorts(Enumerable.Repeat((long)bits, layout.Channels));
        tags[Tag.SampleFormat] = layout.Kind == NumberKind.Unsigned ? null : Field.Shorts(Enumerable.Repeat(layout.Kind == NumberKind.Signed ? 2L : 3, layout.Channels));
        (tags[Tag.Compression], tags[Tag.Predictor]) = (Field.Shorts((int)TiffCompression.Deflate), predicts ? Field.Shorts(TiffPredictor.Differences) : null);
        return tags;
    }

    private static void WriteMeaning(TagDirectory tags, PixelLayout layout, PendingMetadata metadata)
    {
        var model = ColorModels.Of(layout, metadata.Given);
        var (photometric, extras) = TiffPage.UsualMeaning(layout, model);
        if (metadata.Given.TiffNumber(Tag.Photometric) is ColorModels.WhiteIsZero or ColorModels.Mask or ColorModels.Inks)
        {
            photometric = metadata.Given.TiffNumber(Tag.Photometric)!.Value;
        }

        if (photometric == metadata.Given.TiffNumber(Tag.Photometric))
        {
            metadata.TakeTiffField(Tag.Photometric);
        }

        if (metadata.Given.TiffField(Tag.ExtraSamples) is { } given && (photometric == ColorModels.Inks ? given.Count < layout.Channels : given.Count == extras.Length))
        {
            extras = given.Integers;
            metadata.TakeTiffField(Tag.ExtraSamples);
        }

        if (model != ColorModel.Other || metadata.Given.Text(Extras.TupleType) is ColorModels.ManyChannels or ColorModels.ManyChannels + "_ALPHA")
        {
            metadata.Take(Extras.TupleType);
        }

        (tags[Tag.Photometric], tags[Tag.ExtraSamples]) = (Field.Shorts(photometric), extras.Length == 0 ? null : Field.Shorts(extras));
    }

    private sealed class Strip(ImageInfo image, int mostRows, int bits, bool predicts, bool isBigEndian)
    {
        private readonly byte[] pixels = GC.AllocateUninitializedArray<byte>(mostRows * image.RowBytes);
        private readonly Deflater deflater = new();
        private int rows;

        public ReadOnlySpan<byte> Coded => deflater.Written;

        public Memory<byte> Hold(int count) => pixels.AsMemory(0, (rows = count) * image.RowBytes);

        public void Compress()
        {
            int size = image.Layout.BytesPerSample, storedBytes = Samples.PackedBytes((long)image.Width * image.Layout.Channels, bits);
            for (int y = 0; y < rows; y++)
            {
                var row = pixels.AsSpan(y * image.RowBytes, image.RowBytes);
                if (predicts)
                {
                    TiffPredictor.Apply(row, image.Layout);
                }

                if (bits < 8 * size)
                {
                    Samples.Pack(row, size, bits, pixels.AsSpan(y * storedBytes));
                }
                else
                {
                    ByteOrder.Convert(row, size, isBigEndian);
                }
            }

            var stored = pixels.AsSpan(0, rows * storedBytes);
            deflater.Clear();
            deflater.AddBare(Deflater.Beginning);
            deflater.Add(stored);
            deflater.AddBare(Deflater.Ending(Adler32.Of(stored)));
        }
    }
}
