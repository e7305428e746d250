namespace WaveletCodec.Files.Formats.Tiff;

/// <summary>Gives a page's samples their meaning, from its Photometric and ExtraSamples tags and never from their count.</summary>
internal static class TiffPage
{
    public static ImageSource Open(FileBytes file, TiffStorage storage, FileWork work)
    {
        long photometric = storage.Photometric;
        bool isPicture = storage is { Kind: NumberKind.Unsigned, Bits: <= 16 };
        bool isCmyk = photometric == ColorModels.Inks && storage is { Channels: >= 4, Kind: NumberKind.Unsigned, Bits: 8 or 16 } && storage.Tags.Number(Tag.InkSet) is null or 1;
        int colors = photometric switch
        {
            ColorModels.WhiteIsZero or ColorModels.BlackIsZero or ColorModels.Mask => 1,
            ColorModels.Palette when isPicture => 1,
            ColorModels.Rgb or ColorModels.YCbCr => storage.Channels >= 3 ? 3 : throw new InvalidDataException("The TIFF file is damaged: it has colour in fewer than 3 channels."),
            ColorModels.Inks => isCmyk ? 4 : Math.Max(1, storage.Channels - (storage.Tags[Tag.ExtraSamples]?.Count ?? 0)),
            _ => throw new NotSupportedException(
                $"Its colours are {(photometric is >= 8 and <= 10 ? "CIELab" : $"of TIFF's kind {photometric}")}, which cannot be read. Convert it to RGB first."),
        };
        long[] extras = ExtraChannels(storage, colors, work);
        var layout = storage.Layout with { HasAlpha = extras is [.., ColorModels.Premultiplied or ColorModels.PlainAlpha] };
        bool isConverted = isCmyk || photometric == ColorModels.Palette;
        var metadata = TiffMetadata.Read(storage.Tags, isConverted, work);
        if (!isConverted)
        {
            layout = NoData.Declare(layout, metadata);
            metadata = WithMeaning(metadata, layout, photometric == ColorModels.YCbCr ? ColorModels.Rgb : photometric, extras);
        }
        else if (extras.Length > (layout.HasAlpha ? 1 : 0))
        {
            work.Warn($"{extras.Length - (layout.HasAlpha ? 1 : 0)} of its {storage.Channels} channels are neither colour nor alpha, and are left out.");
        }

        ImageSource rows = new TiffRows(file, storage, new(storage.Width, storage.Height, layout) { Metadata = metadata }, work);
        if (ColorModels.IsDividedByAlpha(layout, metadata) || (isConverted && extras is [.., ColorModels.Premultiplied]))
        {
            work.Warn("Its colours are premultiplied by alpha, and are converted to plain ones.");
            rows = new AlphaProductSource(rows, divides: true);
        }

        return isCmyk ? new CmykSource(rows, CmykSource.Announce(metadata, work))
            : photometric == ColorModels.Palette ? WithPalette(rows, storage, work)
            : ColorModels.IsInverted(layout, metadata) ? new InvertedSource(rows)
            : rows;
    }

    /// <summary>The tags that a writer gives a layout unless the metadata says otherwise.</summary>
    public static (long Photometric, long[] Extras) UsualMeaning(PixelLayout layout, ColorModel model)
    {
        var (photometric, colors) = model switch { ColorModel.Rgb => (ColorModels.Rgb, 3), ColorModel.Cmyk => (ColorModels.Inks, 4), _ => (ColorModels.BlackIsZero, 1) };
        return (photometric, [.. new long[layout.ColorCount - colors], .. layout.HasAlpha ? [ColorModels.PlainAlpha] : (long[])[]]);
    }

    private static long[] ExtraChannels(TiffStorage storage, int colors, FileWork work)
    {
        int count = storage.Channels - colors;
        if (storage.Tags[Tag.ExtraSamples] is null && count == 1 && storage is { Kind: NumberKind.Unsigned, Bits: <= 16 })
        {
            work.Warn("It does not say what its last channel is, which is taken as alpha.");
            return [ColorModels.PlainAlpha];
        }

        return [.. (storage.Tags[Tag.ExtraSamples]?.Integers ?? []).Concat(new long[count]).Take(count)];
    }

    private static ImageMetadata WithMeaning(ImageMetadata metadata, PixelLayout layout, long photometric, long[] extras)
    {
        var usual = UsualMeaning(layout, ColorModels.ImpliedBy(layout));
        bool namesAlpha = extras.SkipLast(1).Any(kind => kind != ColorModels.Unspecified) || extras is [.., not (ColorModels.Unspecified or ColorModels.PlainAlpha)];
        return metadata
            .WithTiffField(Tag.Photometric, photometric == usual.Photometric ? null : Field.Shorts(photometric))
            .WithTiffField(Tag.ExtraSamples, namesAlpha || photometric == ColorModels.Inks ? Field.Shorts(extras) : null)
            .WithTiffField(Tag.BitsPerSample, TiffWriter.UsualBits(layout) is null ? Field.Shorts(layout.Bits) : null);
    }

    private static PaletteSource WithPalette(ImageSource indices, TiffStorage storage, FileWork work)
    {
        int count = 1 << storage.Bits;
        long[] map = storage.Tags[Tag.ColorMap] is { } field && field.Count == 3 * count
            ? field.Integers
            : throw new InvalidDataException("The TIFF file is damaged: its colour map is missing or has the wrong length.");

        // Writers of 8-bit colours repeat the byte, shift it up, or wrongly leave it as it is.
        int shift = map.All(level => level <= byte.MaxValue) ? 0 : map.All(level => level % 257 == 0) || map.All(level => level % 256 == 0) ? 8 : -1;
        ushort Level(int at) => (ushort)(map[at] >> Math.Max(shift, 0));
        ushort opaque = shift < 0 ? ushort.MaxValue : byte.MaxValue;
        ushort[][] colors = [.. Enumerable.Range(0, count).Select<int, ushort[]>(index => [Level(index), Level(count + index), Level((2 * count) + index), opaque])];
        work.Warn("Its palette is applied: the colours are kept, but not their index numbers.");
        return PaletteSource.Of(indices, colors, shift < 0 ? SampleType.Unsigned16 : SampleType.Unsigned8, work.Cancellation);
    }
}
