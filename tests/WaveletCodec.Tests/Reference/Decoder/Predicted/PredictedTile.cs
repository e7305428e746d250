namespace WaveletCodec.Tests.Reference;

/// <summary>Section 16: a tile's channels, and the turns that they take.</summary>
internal static class PredictedTile
{
    public static void Read(byte[] chunk, Picture tile, bool hasAlpha)
    {
        var keys = new Keys(tile.Format);
        if (chunk[0] == 255)
        {
            var fields = new FieldReader(chunk[1..]);
            foreach (var (x, y, channel) in tile.Places)
            {
                tile[x, y, channel] = keys.Sample(keys.Of((uint)fields.Bytes(tile.Format.Bytes).Select((part, i) => (long)part << (8 * i)).Sum()));
            }

            return;
        }

        var decoder = new LaneDecoder(chunk);
        List<PredictedChannel> channels = [];
        foreach (int channel in Enumerable.Range(0, tile.Channels).Select(c => tile.Channels - (hasAlpha ? 1 : 0) == 3 && c < 2 ? 1 - c : c))
        {
            var head = new ChannelHead(decoder, keys, tile.Width, tile.Height);
            foreach (var (x, y, _) in tile.Places.Where(place => place.Channel == channel))
            {
                tile[x, y, channel] = keys.Sample(head.Gaps.GetValueOrDefault((x, y), head.Map.Key(0, 0)));
            }

            if (head.Top > 0)
            {
                channels.Add(new(decoder, head, [.. channels.TakeLast(2).Reverse()], channels.Count, (x, y, key) => tile[x, y, channel] = keys.Sample(key)));
            }
        }

        for (int turn = 0; turn < tile.Width + 2 * tile.Height + 3 * channels.Count; turn++)
        {
            for (int c = 0; c < channels.Count; c++)
            {
                channels[c].ReadDiagonal(turn - 3 * c);
            }
        }
    }
}
