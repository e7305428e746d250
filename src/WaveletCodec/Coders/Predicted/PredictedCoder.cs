using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted;

/// <summary>Codes a tile of interleaved pixels by predicting each sample from its neighbours: exactly, or within a bound (format, section 16).</summary>
internal static class PredictedCoder
{
    // Lanes cost three bytes each, and a tile of few bytes still has all its samples to decode.
    private const int BytesPerLane = 250;

    public static byte[] Encode(PixelView tile, Effort effort, PredictedTerms terms, TileSetup setup)
    {
        using var arena = new Arena();

        // Deep samples take further symbols for their raw bits. The encoder grows if this is too few.
        long symbols = (long)tile.Width * tile.Height * tile.Layout.Channels * (tile.Layout.BytesPerSample switch { 1 => 9, 2 => 17, _ => 33 }) / 8;
        var encoder = new LaneEncoder(arena, (int)Math.Min(symbols + 1024, 1 << 28));
        new TileWalk(setup.Write(arena, encoder, tile, effort, terms), encoder, tile).Run(setup.VectorBits);

        // A black tile reads from zeros alone, but an empty chunk would leave the picture under it.
        ReadOnlySpan<byte> chunk = encoder.Finish(BytesPerLane);
        return chunk.IsEmpty ? [0] : chunk.Length > StoredTile.Length(tile) ? StoredTile.Write(tile) : chunk.ToArray();
    }

    /// <summary>Any bytes decode to something. Returns how many rows are right, which is fewer than all only if the chunk is cut.</summary>
    public static int Decode(ReadOnlySpan<byte> chunk, bool isCut, PixelBuffer tile, TileSetup setup)
    {
        using var arena = new Arena();
        if (chunk is [StoredTile.Mark, ..])
        {
            return StoredTile.Read(arena, chunk, tile);
        }

        var decoder = new LaneDecoder(arena);
        decoder.Start(chunk, isCut);
        ChannelCoder[] channels = setup.Read(arena, decoder, tile);
        return decoder.IsExhausted ? 0 : new TileWalk(channels, decoder, tile.View).Run(setup.VectorBits);
    }
}
