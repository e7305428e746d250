using WaveletCodec.Coders.Wavelets;

namespace WaveletCodec.Container;

/// <summary>A chunk that holds no pixels. A decoder skips an even type that it does not know, and refuses an odd one.</summary>
internal readonly record struct ExtraChunk(int Type, int Length);

/// <summary>The payload lengths of all chunks, in the order in which they follow the header.</summary>
internal sealed record ChunkDirectory(ExtraChunk[] Leading, int[] Pixels, ExtraChunk[] Trailing)
{
    public long StoredLength => Leading.Concat(Trailing).Select(chunk => chunk.Length).Concat(Pixels).Sum(Checksum.StoredLength);

    public WaveletFileInfo Describe(Header header, ImageMetadata metadata, long headerLength, long offset = 0)
    {
        // A file with no wavelet picture has no levels, and then any bank describes it. Callers expect one unless it is a pyramid.
        WaveletCoding? wavelet = header.Wavelet;
        FilterBank? bank = wavelet is null ? FilterBank.Named("5/3") : wavelet.Bank;
        return new(new ImageInfo(header.Width, header.Height, header.Layout) { Metadata = metadata }, bank, BytesPerLevel(header))
        {
            FormatVersion = HeaderFormat.VersionOf(header),
            Offset = offset,
            Length = headerLength + StoredLength,
            HasNextPage = header.HasNextPage,
            MaxError = header.Bound,
            Methods = Methods(header),
            Effort = header.Pixels?.Effort ?? Models.EffortOf(wavelet!.Model),
            Transform = bank is null ? Transform.Pyramid : Transform.Wavelet,
            Levels = wavelet?.Levels ?? 0,
        };
    }

    private static CodingMethods Methods(Header header) =>
        (header.Wavelet is null ? 0 : header.PreviewHalvings > 0 ? CodingMethods.Preview : CodingMethods.Wavelet)
        | (header.Pixels?.PredictedShift is null ? 0 : CodingMethods.PredictedPixels)
        | (header.Pixels?.GraphicsShift is null ? 0 : CodingMethods.Graphics);

    // Tiles of pixels count toward the finest level.
    private long[] BytesPerLevel(Header header)
    {
        long[] bytes = new long[header.Wavelet?.Layers ?? 1];
        int next = 0;
        foreach (var (_, tiles) in header.Parts)
        {
            for (int chunk = 0; chunk < tiles.Count * tiles.Layers; chunk++)
            {
                bytes[tiles.Layers - 1 - (chunk / tiles.Count)] += Checksum.StoredLength(Pixels[next++]);
            }
        }

        return bytes;
    }
}
