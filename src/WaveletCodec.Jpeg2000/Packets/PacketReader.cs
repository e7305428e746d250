using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Packets;

/// <summary>Walks a tile's packets, and notes where the bytes of the wanted code-blocks lie. It reads headers only, and stops when it has all.</summary>
internal sealed class PacketReader
{
    private const int StartOfPacketLength = 6;

    private readonly Tile tile;
    private readonly TileData data;
    private readonly int layers;
    private readonly HeaderReader body, headers;
    private readonly Dictionary<Level, long> missing = [];
    private int nextPart, nextLength;

    public PacketReader(Source source, Tile tile, TileData data, int layers)
    {
        (this.tile, this.data, this.layers) = (tile, data, Math.Min(layers, tile.Parameters.TileStyle.Layers));
        body = new(source);
        headers = data.PackedHeaders is { } packed ? new(new Source(packed.ToArray())) { End = packed.Count } : body;
        foreach (Level level in tile.Components.SelectMany(component => component.Levels))
        {
            if (CountWanted(level) is > 0 and long precincts)
            {
                missing[level] = precincts * this.layers;
            }
        }
    }

    /// <summary>The coarsest level that lacks a wanted packet, where 1 is the finest, or 0 if none does.</summary>
    public int LostLevel => missing.Keys.Select(level => level.Number).DefaultIfEmpty().Max();

    /// <summary>Whether reading stopped at the end of the tile's last bytes.</summary>
    public bool IsAtEnd => nextPart == data.Bodies.Count && (body.Position >= body.End || headers.Position >= headers.End);

    public void Read()
    {
        var header = new PacketHeader(headers, tile.Budget);
        bool hasLengths = headers == body && AreLengthsSound();
        foreach (Packet packet in PacketSequence.Of(tile))
        {
            Checkpoint.Pass();
            while (body.Position == body.End && nextPart < data.Bodies.Count)
            {
                (body.Position, body.End) = data.Bodies[nextPart++];
            }

            if (missing.Count == 0 || headers.Position == headers.End)
            {
                return;
            }

            bool isWanted = packet.Layer < layers && packet.Level.IsWanted(packet.X, packet.Y);
            long length = hasLengths ? NextLength() : 0;
            if (!isWanted && length > 0)
            {
                body.Position = Math.Min(body.End, body.Position + length);
                continue;
            }

            body.Skip(Marker.StartOfPacket, StartOfPacketLength);
            header.Read(packet);
            header.Entries.ForEach(entry => Take(entry, isWanted));
            if (isWanted && --missing[packet.Level] == 0)
            {
                missing.Remove(packet.Level);
            }
        }
    }

    // The bands of a resolution want nearly the same precincts, so their union is counted by inclusion and exclusion.
    private static long CountWanted(Level level)
    {
        long count = 0;
        for (uint set = 1; set < 1 << level.Bands.Length; set++)
        {
            Area common = level.PrecinctGrid;
            foreach (Band band in level.Bands)
            {
                common = ((set >> band.Slot) & 1) == 0 ? common : common.Intersect(band.Window.Cells(band.PrecinctSize));
            }

            count += (long)common.Width * common.Height * (BitOperations.PopCount(set) % 2 == 1 ? 1 : -1);
        }

        return count;
    }

    private void Take(PacketHeader.Entry entry, bool isWanted)
    {
        if (entry.Length > body.End - body.Position)
        {
            body.Position = body.End;
            throw Faults.Damaged("a packet runs past its tile-part", isRecoverable: true);
        }

        if (isWanted && entry.Precinct is { } precinct)
        {
            tile.Budget?.Charge(48, "layers and passes");
            ref int latest = ref precinct.Blocks[entry.Block].Latest;
            tile.Contributions.Add(new(body.Position, entry.Length, entry.FirstPass, entry.Passes, latest));
            latest = tile.Contributions.Count - 1;
        }

        body.Position += entry.Length;
    }

    // The list is only a shortcut, so one that does not add up to the packets is ignored.
    private bool AreLengthsSound()
    {
        long total = 0;
        while (nextLength < data.PacketLengths.Count)
        {
            total += NextLength() is > 0 and long length ? length : 1L << 40;
        }

        nextLength = 0;
        return total > 0 && total == data.Bodies.Sum(part => part.Length);
    }

    private long NextLength()
    {
        long length = 0;
        for (int group = 0x80; group >= 0x80 && nextLength < data.PacketLengths.Count;)
        {
            group = data.PacketLengths[nextLength++];
            length = Math.Min(1L << 40, (length << 7) | (uint)(group & 0x7F));
        }

        return length;
    }
}
