namespace WaveletCodec.Native;

/// <summary>A file of either format in the caller's memory, and what is wanted of it.</summary>
internal sealed unsafe class InputFile
{
    private readonly byte* bytes;
    private readonly long size;
    private readonly int* cancel;
    private readonly int? layers;
    private readonly DecodeOptions options;
    private readonly bool isJpeg2000;

    public InputFile(byte* file, nuint size, NativeDecodeOptions options)
    {
        if (size == 0)
        {
            throw new TruncatedFileException("The file is empty.");
        }

        ArgumentNullException.ThrowIfNull(file);
        bytes = file;
        cancel = options.Cancel;
        (this.size, this.options, layers) = ((long)Argument.InRange<nuint>(size, 1, (nuint)nint.MaxValue), options.ToOptions(), options.Layers == 0 ? null : options.Layers);

        var start = new ReadOnlySpan<byte>(file, (int)Math.Min(size, 12));
        isJpeg2000 = Jpeg2000Codec.HasSignature(start);
        if (!isJpeg2000 && start.Length >= 4 && !Wavelet.HasSignature(start))
        {
            throw new UnsupportedFileException("This is neither a .wvl file nor JPEG 2000: it lacks their signatures.");
        }

        if (!isJpeg2000 && layers is not null)
        {
            throw new ArgumentException("Only JPEG 2000 has quality layers.");
        }
    }

    /// <summary>Reads the headers and metadata alone.</summary>
    public (ImageInfo Decoded, NativeInfo Facts) Identify()
    {
        if (isJpeg2000)
        {
            // The size after a reduction depends on where the picture lies on its grid, which only a reader works out.
            using Jpeg2000Reader reader = OpenJpeg2000(options with { AllowPartial = true }, default);
            Jpeg2000FileInfo file = reader.File;
            return (reader.Image, new() { Width = file.Width, Height = file.Height, Format = (Format)(file.Format + 1), IsCmyk = file.IsCmyk ? 1 : 0, MaxError = -1 });
        }

        WaveletFileInfo page = WaveletPages.Open(new(AsStream(), isAsync: false, default), options).Info;
        var (width, height, _) = page.Image;
        Region area = options.DecodedArea(width, height);
        nuint next = page.HasNextPage ? (nuint)(page.Offset + page.Length) : 0;
        return (page.Image with { Width = area.Width, Height = area.Height }, new() { Width = width, Height = height, NextPage = next, MaxError = page.MaxError ?? -1 });
    }

    /// <summary>Returns whether nothing was lost.</summary>
    public bool Decode(Bitmap bitmap)
    {
        using var flag = new CancelFlag(cancel);
        if (isJpeg2000)
        {
            using Jpeg2000Reader standard = OpenJpeg2000(options, flag.Token);
            bitmap.Fill(standard.Image, rows => standard.ReadRows(rows, flag.Token));
            return standard.Losses.Count == 0;
        }

        using var reader = new WaveletReader(AsStream(), options, flag.Token);
        bitmap.Fill(reader.Image, rows => reader.ReadRows(rows, flag.Token));
        return reader.Losses.Count == 0;
    }

    private UnmanagedMemoryStream AsStream() => new(bytes, size);

    private Jpeg2000Reader OpenJpeg2000(DecodeOptions wanted, CancellationToken cancellation) =>
        size <= int.MaxValue ? new(new AddressMemory((nint)bytes, (int)size).Memory, wanted, layers, cancellation) : new(AsStream(), wanted, layers, cancellation);
}
