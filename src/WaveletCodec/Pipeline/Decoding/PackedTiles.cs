using WaveletCodec.Bands;
using WaveletCodec.Color;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline.Decoding;

/// <summary>Holds the finest levels of the decoded tiles, and unpacks them a few rows ahead of the inverse transform, where they stay in the caches.</summary>
internal sealed class PackedTiles(Arena arena, DecodePlan plan, Workers workers)
{
    private const int MostLevels = 2;

    private readonly ChannelGroup[] groups = ChannelGroup.Of(plan.Coding.Layout);
    private readonly List<PackedLevel[]> waiting = [];
    private readonly Stack<PackedLevel[]> spare = [];
    private readonly int[] rowsUnpacked = new int[MostLevels];

    /// <summary>The coarsest level that it holds, or 0.</summary>
    public int Levels { get; } = LevelsOf(plan.Shape);

    private int Count => Math.Max(0, Levels - plan.SkippedLevels);

    public static int LevelsOf(Decomposition shape) => shape is { Bands: 3, Filter.IsPeriodic: false } ? Math.Min(MostLevels, shape.Levels) : 0;

    /// <summary>Empty levels for a tile, from the finest that is wanted.</summary>
    public PackedLevel[] Add(Region tile)
    {
        PackedLevel[] levels = spare.TryPop(out PackedLevel[]? used)
            ? used
            : [.. Enumerable.Range(plan.SkippedLevels + 1, Count).Select(level => new PackedLevel(arena, plan.Shape, plan.Coding.Tiles.Area(0), level))];
        Array.ForEach(levels, level => level.MoveTo(tile));
        waiting.Add(levels);
        return levels;
    }

    /// <summary>Unpacks what the synthesizer needs to make its rows above <paramref name="end"/>.</summary>
    public void Unpack(int end, Synthesizer synthesizer, Coefficients destination)
    {
        var wanted = new Region[Count];
        for (int index = 0; index < wanted.Length; index++)
        {
            end = synthesizer.RowsNeeded(plan.SkippedLevels + 1 + index, end);
            wanted[index] = Integers.Between(0, rowsUnpacked[index], int.MaxValue, Integers.RoundUp(end, Cell.Height));
            rowsUnpacked[index] = wanted[index].Bottom;
        }

        PackedLevel[][] tiles = [.. waiting.Where(levels => levels.Zip(wanted).Any(pair => !pair.First.Area.Intersect(pair.Second).IsEmpty))];
        workers.ForEach(tiles.Length, (tile, _) =>
        {
            for (int index = 0; index < wanted.Length; index++)
            {
                Array.ForEach(groups, group => tiles[tile][index].Unpack(group, wanted[index], destination));
            }
        });
        waiting.FindAll(IsDone).ForEach(spare.Push);
        waiting.RemoveAll(IsDone);
    }

    private bool IsDone(PackedLevel[] levels) => levels.Zip(rowsUnpacked).All(pair => pair.First.Area.Bottom <= pair.Second);
}
