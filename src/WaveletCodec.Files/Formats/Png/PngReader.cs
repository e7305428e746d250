namespace WaveletCodec.Files.Formats.Png;

/// <summary>Accounts for every chunk of a PNG file, also those after the pixels, and then gives the pixels by rows.</summary>
internal sealed class PngReader(FileBytes file, FileWork work)
{
    private const int BestDeflateRatio = 1032;

    private readonly Dictionary<string, List<ReadOnlyMemory<byte>>> chunks = [];
    private (long Start, long End) pixels;
    private long metadataBytes;
    private bool firstFrameIsThePicture;

    public static bool HasSignature(ReadOnlySpan<byte> start) => start.StartsWith(PngChunk.Signature);

    public ImageSource Open()
    {
        ReadChunks();
        var header = PngHeader.Parse(Take("IHDR"), work.Limits);
        if ((long)header.StoredBytes(header.Width) * header.Height / BestDeflateRatio > pixels.End - pixels.Start)
        {
            throw PngRows.EndsEarly(header);
        }

        NoteAnimation();
        byte[] palette = header.ColorType == PngHeader.Palette ? Take("PLTE") : [];
        byte[] transparency = header.ColorType < PngHeader.GreyAlpha ? Take("tRNS") : [];
        var (significantBits, background) = (Take("sBIT"), Take("bKGD"));
        var image = new ImageInfo(header.Width, header.Height, header.Layout) { Metadata = PngMetadata.Read(chunks, work) };
        if (header.IsInterlaced)
        {
            work.CheckRoomForWhole(image);
        }

        ImageSource source = new PngRows(header, image, () => new PngData(file, pixels.Start, pixels.End), work);
        try
        {
            source = header.IsInterlaced ? new WholeImageSource(source.ReadAll()) : source;
            source = header.ColorType == PngHeader.Palette ? PaletteSource.Of(source, Colors(palette, transparency), SampleType.Unsigned8, work.Cancellation)
                : transparency.Length > 0 ? WithColorKey(source, transparency)
                : source;
        }
        catch
        {
            source.Dispose();
            throw;
        }

        return source.With(PngMetadata.WithSampleNotes(source.Image, header, palette, significantBits, background, work));
    }

    private static ushort[][] Colors(byte[] palette, byte[] alphas) => palette.Length is > 0 and <= 3 * 256 && palette.Length % 3 == 0
        ? [.. palette.Chunk(3).Select<byte[], ushort[]>((color, index) => [color[0], color[1], color[2], index < alphas.Length ? alphas[index] : byte.MaxValue])]
        : throw new InvalidDataException("The PNG file is damaged: its palette is missing or has an impossible length.");

    private ImageSource WithColorKey(ImageSource source, byte[] key)
    {
        if (key.Length == 2 * source.Image.Layout.Channels)
        {
            return new ColorKeySource(source, [.. key.Chunk(2).Select(sample => (uint)(ByteOrder.Big(sample) & source.Image.Layout.MaxValue))]);
        }

        work.LeaveOutDamaged("the PNG chunk tRNS");
        return source;
    }

    private void ReadChunks()
    {
        long offset = PngChunk.Signature.Length;
        for (; PngChunk.At(file, offset) is { } chunk; offset = chunk.End)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            if (chunk.Type == "IEND" && pixels.End > 0)
            {
                work.LeaveOutRest(file, chunk.Length == 0 ? chunk.End : chunk.Start);
                return;
            }

            Read(chunk);
        }

        // Whether the pixels are whole shows when they are read.
        if (pixels.End == 0)
        {
            throw new InvalidDataException("The PNG file is cut or damaged: it has no whole chunk of pixels.");
        }

        work.Warn("The file is cut after its pixels, so metadata may be missing.");
    }

    private void Read(PngChunk chunk)
    {
        switch (chunk.Type)
        {
            case "IDAT":
                pixels = pixels.End == 0 ? (chunk.Start - 8, chunk.End)
                    : pixels.End == chunk.Start - 8 ? (pixels.Start, chunk.End)
                    : throw new InvalidDataException("The PNG file is damaged: another chunk stands among its pixels.");
                return;
            case "fcTL" or "fdAT":
                firstFrameIsThePicture |= pixels.End == 0;
                chunks.TryAdd("acTL", []);
                return;
            case not ("IHDR" or "PLTE" or "IEND") when PngChunk.IsCritical(chunk.Type):
                throw new NotSupportedException(chunk.Type == "CgBI"
                    ? "It is Apple's own variant of PNG (CgBI), which cannot be read."
                    : $"It has the unknown PNG chunk {chunk.Type}, without which its pixels cannot be understood.");
        }

        // A chunk takes more memory than its content, and a file may have millions of empty ones.
        work.CheckMetadata(metadataBytes += chunk.Length + 256L);
        if (chunk.Read(file) is { } content)
        {
            chunks.TryAdd(chunk.Type, []);
            chunks[chunk.Type].Add(content);
        }
        else if (PngChunk.IsCritical(chunk.Type))
        {
            throw new InvalidDataException($"The PNG file is damaged: the checksum of its chunk {chunk.Type} fails.");
        }
        else
        {
            work.LeaveOutDamaged($"the PNG chunk {chunk.Type}");
        }
    }

    private void NoteAnimation()
    {
        if (chunks.Remove("acTL", out var control))
        {
            long frames = control is [{ Length: 8 } only] ? ByteOrder.Big(only.Span[..4]) : 0;
            if (!firstFrameIsThePicture)
            {
                work.Warn($"Only its still picture is read, which is no part of its animation of {frames} {(frames == 1 ? "frame" : "frames")}.");
            }
            else if (frames != 1)
            {
                work.Warn($"It has {frames} frames; only the first is read.");
            }
        }
    }

    private byte[] Take(string type) => PngMetadata.TakeFirst(chunks, type);
}
