using WaveletCodec.Bands;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>Holds the finest level of the decoded tiles, and unpacks it a few rows ahead of the inverse transform, where it stays in the caches.</summary>
internal sealed class PackedTiles(Arena arena, DecodePlan plan, Workers workers, int rowsKept)
{
    private readonly Region window = PackedLevel.BlocksOf(plan.Windows[1]);
    private readonly List<PackedLevel> waiting = [];
    private readonly Stack<PackedLevel> spare = [];
    private int rowsUnpacked;

    /// <summary>The area and the count of rows for the planes that it unpacks into. Both are whole blocks.</summary>
    public (Region Area, int Rows) Planes => (
        new(window.X * BlockMap.Width, window.Y * BlockMap.Height, window.Width * BlockMap.Width, window.Height * BlockMap.Height),
        Integers.RoundUp((rowsKept / 2) + (2 * plan.Shape.Filter.Reach) + 2 + BlockMap.Height, BlockMap.Height));

    public static bool Suits(DecodePlan plan) => plan is { SkippedLevels: 0, Shape: { Levels: > 0, Bands: 3, Filter.IsPeriodic: false } };

    public PackedLevel Add(Region tile)
    {
        waiting.Add(spare.TryPop(out PackedLevel? level) ? level : new PackedLevel(arena, plan.Coding.Layout));
        waiting[^1].MoveTo(tile);
        return waiting[^1];
    }

    /// <summary>Unpacks the bands as far as their row <paramref name="end"/>.</summary>
    public void Unpack(int end, Coefficients destination)
    {
        Region wanted = window.Intersect(Integers.Between(window.X, rowsUnpacked, window.Right, Integers.DivideUp(end, BlockMap.Height)));
        if (wanted.IsEmpty)
        {
            return;
        }

        PackedLevel[] tiles = [.. waiting.Where(level => !level.Area.Intersect(wanted).IsEmpty)];
        workers.ForEach(tiles.Length, (tile, _) => tiles[tile].Unpack(wanted, destination));
        rowsUnpacked = wanted.Bottom;
        waiting.FindAll(IsDone).ForEach(spare.Push);
        waiting.RemoveAll(IsDone);
    }

    private bool IsDone(PackedLevel level) => level.Area.Bottom <= rowsUnpacked;
}
