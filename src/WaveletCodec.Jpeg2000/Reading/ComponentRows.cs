using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Reading;

/// <summary>The rows of each component's window. A row of tiles is opened when the first of them is needed, and freed after the last.</summary>
internal sealed unsafe class ComponentRows : IDisposable
{
    // With enough tiles side by side, each worker takes whole tiles, for this many rows at a time.
    private const int SharedRows = 32;

    private readonly DecodePlan plan;
    private readonly Decoding decoding;
    private readonly Group[] groups;
    private readonly Dictionary<long, TileRow> open = [];

    public ComponentRows(DecodePlan plan)
    {
        (this.plan, decoding) = (plan, new(plan));
        Joined = plan.Windows.Length >= 3 && plan.Spacing(0) == plan.Spacing(1) && plan.Spacing(0) == plan.Spacing(2) ? 3 : 1;
        groups = [new(0, Joined), .. Enumerable.Range(Joined, plan.Windows.Length - Joined).Select(component => new Group(component, 1))];
    }

    /// <summary>How many components the first group has: 3 where a colour transform may join them, and otherwise 1.</summary>
    public int Joined { get; }

    public Decoding Decoding => decoding;

    public IReadOnlyList<Loss> Losses => decoding.Losses;

    /// <summary>A row of a window that is not empty. A component's rows must be asked for in order, and the first three's together.</summary>
    public Span<int> Row(int component, long y) => new(Cells(component, y), plan.Windows[component].Width);

    public int* Cells(int component, long y)
    {
        Group group = groups[Math.Max(0, component - Joined + 1)];
        while (group.Strip is null || y >= group.Strip.Area.Bottom)
        {
            Advance(group);
        }

        return group.Strip.Row(component - group.First, y);
    }

    public void ReadAll(ComponentRowSink sink)
    {
        if (plan.Averaged > 0)
        {
            throw new ArgumentException($"The file has {plan.Reduce} levels, so its components cannot be halved {plan.Options.Reduce} times.");
        }

        using Call call = decoding.Start(plan.File.Source.Cancellation);
        for (long tileRow = 0; tileRow < plan.Canvas.TilesDown; tileRow++)
        {
            foreach (Group group in groups)
            {
                Area window = plan.Windows[group.First], rows = RowsIn(group, tileRow);
                for (long y = rows.Top; y < rows.Bottom && !rows.IsEmpty; y++)
                {
                    for (int index = group.First; index < group.First + group.Count; index++)
                    {
                        sink(index, plan.Canvas.Components[index] with { Width = window.Width, Height = window.Height }, (int)(y - window.Top), Row(index, y));
                    }
                }
            }

            plan.Options.Progress?.Report((tileRow + 1.0) / plan.Canvas.TilesDown);
        }
    }

    /// <summary>Says that no rows will be asked for but those of these components, so that tiles need not wait for the others.</summary>
    public void UseOnly(IEnumerable<int> components)
    {
        Array.ForEach(groups, group => group.IsUsed = false);
        foreach (int component in components)
        {
            groups[Math.Max(0, component - Joined + 1)].IsUsed = true;
        }
    }

    public void Dispose()
    {
        foreach (TileRow row in open.Values)
        {
            row.Arena.Dispose();
        }

        decoding.Dispose();
    }

    private Area RowsIn(Group group, long tileRow) => plan.WindowIn(group.First, plan.Canvas.Tile(0, tileRow) with { Right = plan.Canvas.Image.Right });

    private void Advance(Group group)
    {
        Workers workers = decoding.Workers;
        Checkpoint.Pass();
        while (group.Tiles.Length == 0)
        {
            if (!RowsIn(group, ++group.TileRow).IsEmpty)
            {
                TileRow row = open.GetValueOrDefault(group.TileRow) ?? Open(group.TileRow);
                group.Tiles = [.. row.Tiles.Where(work => !work.Tile.Components[group.First].Window.IsEmpty).Select(work => new TileRows(work, group.First, group.Count))];
            }
        }

        TileRows[] tiles = group.Tiles;
        bool isShared = workers.Count > 1 && tiles.Length >= 2 * workers.Count;
        SampleStrip strip = group.Strip ??= new(decoding.Arena, plan.Windows[group.First], group.Count, isShared ? SharedRows : 1);
        strip.Advance(tiles[0].Window.Bottom);
        if (isShared)
        {
            workers.ForEach(tiles.Length, (tile, worker) => tiles[tile].Fill(strip, worker));
        }
        else
        {
            Array.ForEach(tiles, tile => tile.Fill(strip, null));
        }

        group.Tiles = strip.Area.Bottom < tiles[0].Window.Bottom ? tiles : [];
        if (group.Tiles.Length == 0 && --open[group.TileRow].Users == 0 && open.Remove(group.TileRow, out TileRow? done))
        {
            done.Arena.Dispose();
        }
    }

    private TileRow Open(long tileRow)
    {
        TileRow row = open[tileRow] = new() { Users = groups.Count(group => group.IsUsed && !RowsIn(group, tileRow).IsEmpty) };
        var budget = new Budget(plan.Options.Limits);
        for (long column = 0; column < plan.Canvas.TilesAcross; column++)
        {
            Area area = plan.Canvas.Tile(column, tileRow);
            if (Array.Exists(groups, group => !plan.WindowIn(group.First, area).IsEmpty))
            {
                row.Tiles.Add(new(decoding, decoding.OpenTile(column, tileRow, budget), row.Arena));
            }
        }

        return row;
    }

    private sealed record Group(int First, int Count)
    {
        public bool IsUsed { get; set; } = true;

        public long TileRow { get; set; } = -1;

        public TileRows[] Tiles { get; set; } = [];

        public SampleStrip? Strip { get; set; }
    }

    private sealed record TileRow
    {
        public Arena Arena { get; } = new();

        public List<TileWork> Tiles { get; } = [];

        /// <summary>The groups that have rows here still to come.</summary>
        public int Users { get; set; }
    }
}
