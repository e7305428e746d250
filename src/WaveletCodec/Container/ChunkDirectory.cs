using WaveletCodec.Coders;
using WaveletCodec.Coders.Wavelets;

namespace WaveletCodec.Container;

/// <summary>A chunk that holds no pixels. A decoder skips an even type that it does not know, and refuses an odd one.</summary>
internal readonly record struct ExtraChunk(int Type, int Length);

/// <summary>The payload lengths of all chunks, in the order in which they follow the header.</summary>
internal sealed record ChunkDirectory(ExtraChunk[] Leading, int[] Pixels, ExtraChunk[] Trailing)
{
    public long StoredLength => Leading.Concat(Trailing).Select(chunk => chunk.Length).Concat(Pixels).Sum(Checksum.StoredLength);

    public WaveletFileInfo Describe(Header header, ImageMetadata metadata, long headerLength)
    {
        TileGrid tiles = header.Wavelet.Tiles;
        long[] bytesPerLevel = new long[tiles.Layers];
        for (int chunk = 0; chunk < Pixels.Length; chunk++)
        {
            bytesPerLevel[^(1 + (chunk / tiles.Count))] += Checksum.StoredLength(Pixels[chunk]);
        }

        return new(header.Image with { Metadata = metadata }, header.Wavelet.Bank, bytesPerLevel)
        {
            FormatVersion = header.Version,
            Length = headerLength + StoredLength,
            IsLossless = header.Wavelet.IsLossless,
            Effort = Models.EffortOf(header.Wavelet.Model),
            Transform = header.Wavelet.Bank is null ? Transform.Pyramid : Transform.Wavelet,
            Levels = header.Wavelet.Levels,
        };
    }
}
