using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted;

/// <summary>Codes a tile of interleaved pixels by predicting each sample from its neighbours: exactly, or within a bound.</summary>
internal static class PredictedCoder
{
    // Lanes cost three bytes each, and a tile of few bytes still has all its samples to decode.
    private const int BytesPerLane = 250;

    public static byte[] Encode(PixelView tile, Effort effort, PredictedTerms terms, CancellationToken cancellation) =>
        Encode(tile, effort, terms, new TileSetup(), cancellation);

    public static byte[] Encode(PixelView tile, Effort effort, PredictedTerms terms, TileSetup setup, CancellationToken cancellation)
    {
        using var arena = new Arena();

        // Room that is not touched costs nothing, and deep samples take up to three symbols.
        long symbols = (long)tile.Width * tile.Height * tile.Layout.Channels * (tile.Layout.BytesPerSample + 1);
        var encoder = new LaneEncoder(arena, (int)Math.Min(symbols + 1024, 1 << 28));
        new TileWalk(setup.Write(arena, encoder, tile, effort, terms), encoder, tile, cancellation).Run(setup.VectorBits);
        return encoder.Finish(BytesPerLane).ToArray();
    }

    /// <summary>Any bytes decode to something. Returns how many rows are right, which is fewer than all only if the chunk is cut.</summary>
    public static int Decode(ReadOnlySpan<byte> chunk, bool isCut, PredictedTerms terms, PixelBuffer tile, CancellationToken cancellation) =>
        Decode(chunk, isCut, terms, tile, new TileSetup(), cancellation);

    public static int Decode(ReadOnlySpan<byte> chunk, bool isCut, PredictedTerms terms, PixelBuffer tile, TileSetup setup, CancellationToken cancellation)
    {
        using var arena = new Arena();
        var decoder = new LaneDecoder(arena);
        decoder.Start(chunk, isCut);
        ChannelCoder[] channels = setup.Read(arena, decoder, tile, terms.Guide);
        return decoder.IsExhausted ? 0 : new TileWalk(channels, decoder, tile.View, cancellation).Run(setup.VectorBits);
    }
}
