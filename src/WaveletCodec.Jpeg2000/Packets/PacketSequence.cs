using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Packets;

/// <summary>One layer of the precinct at a place in a resolution's grid.</summary>
internal readonly record struct Packet(Level Level, long X, long Y, int Layer);

/// <summary>The order of a tile's packets (T.800, B.12). They come one at a time, since a header may promise far more than the file holds.</summary>
internal static class PacketSequence
{
    public static IEnumerable<Packet> Of(Tile tile)
    {
        Level[] all = [.. tile.Components.SelectMany(component => component.Levels).Where(level => !level.PrecinctGrid.IsEmpty).OrderBy(level => level.Resolution)];

        // A progression leaves all precincts of a resolution at the same layer.
        int[] layersDone = new int[all.Length];
        foreach (Progression progression in tile.Parameters.Progressions)
        {
            tile.Budget?.Charge(64L * (all.Length + 1), "changes of progression");
            int layerEnd = Math.Min(progression.LayerEnd, tile.Parameters.TileStyle.Layers);
            List<Run> runs = [];
            for (int index = 0; index < all.Length; index++)
            {
                (int resolution, int component) = (all[index].Resolution, all[index].Component.Index);
                if (layersDone[index] < layerEnd && resolution >= progression.FirstResolution && resolution < progression.ResolutionEnd
                    && component >= progression.FirstComponent && component < progression.ComponentEnd)
                {
                    runs.Add(new(all[index], layersDone[index]));
                    layersDone[index] = layerEnd;
                }
            }

            IEnumerable<Packet> packets = progression.Order switch
            {
                _ when runs.Count == 0 => [],
                PacketOrder.Lrcp => ByLayer(runs, layerEnd),
                PacketOrder.Rlcp => runs.GroupBy(run => run.Level.Resolution).SelectMany(group => ByLayer([.. group], layerEnd)),
                _ => ByPosition(runs, layerEnd, progression.Order, tile.Area),
            };
            foreach (Packet packet in packets)
            {
                yield return packet;
            }
        }
    }

    private static IEnumerable<Packet> ByLayer(List<Run> runs, int layerEnd)
    {
        for (int layer = runs.Min(run => run.FirstLayer); layer < layerEnd; layer++)
        {
            foreach (var (level, firstLayer) in runs)
            {
                Area grid = level.PrecinctGrid;
                for (long y = grid.Top; y < grid.Bottom && layer >= firstLayer; y++)
                {
                    for (long x = grid.Left; x < grid.Right; x++)
                    {
                        yield return new(level, x, y, layer);
                    }
                }
            }
        }
    }

    // The standard walks the whole reference grid. Each resolution's precincts are in its order already, so merging them gives the same.
    private static IEnumerable<Packet> ByPosition(List<Run> runs, int layerEnd, PacketOrder order, Area tile)
    {
        PriorityQueue<Packet, Rank> next = new();
        foreach (var (level, firstLayer) in runs)
        {
            Enqueue(new(level, level.PrecinctGrid.Left, level.PrecinctGrid.Top, firstLayer));
        }

        while (next.TryDequeue(out Packet packet, out _))
        {
            for (int layer = packet.Layer; layer < layerEnd; layer++)
            {
                yield return packet with { Layer = layer };
            }

            Area grid = packet.Level.PrecinctGrid;
            packet = packet.X + 1 < grid.Right ? packet with { X = packet.X + 1 } : packet with { X = grid.Left, Y = packet.Y + 1 };
            if (packet.Y < grid.Bottom)
            {
                Enqueue(packet);
            }
        }

        void Enqueue(Packet packet)
        {
            (Level level, TileComponent component) = (packet.Level, packet.Level.Component);
            int halvings = component.Style.Levels - level.Resolution;
            long x = Math.Max(tile.Left, (packet.X << level.PrecinctSize.X << halvings) * component.Format.SubsamplingX);
            long y = Math.Max(tile.Top, (packet.Y << level.PrecinctSize.Y << halvings) * component.Format.SubsamplingY);
            long outer = order == PacketOrder.Rpcl ? level.Resolution : order == PacketOrder.Cprl ? component.Index : 0;
            next.Enqueue(packet, new((outer << 32) | y, (x << 24) | (uint)((component.Index << 8) | level.Resolution)));
        }
    }

    private readonly record struct Run(Level Level, int FirstLayer);

    private readonly record struct Rank(long Major, long Minor) : IComparable<Rank>
    {
        public int CompareTo(Rank other) => Major != other.Major ? Major.CompareTo(other.Major) : Minor.CompareTo(other.Minor);
    }
}
