using WaveletCodec.Entropy;
using WaveletCodec.Modeling.Tabled;

namespace WaveletCodec.Training.Models;

/// <summary>How often each table's symbols were coded. A table that was seldom used stays near its <see cref="Family"/>.</summary>
internal sealed class TableCounts(Family family)
{
    // The family counts as this many coded symbols.
    private const double PriorWeight = 150;

    private readonly float[] counts = new float[IndexTables.Count * IndexTables.Stride];

    public void Add(int tableStart, int symbol, float weight) => counts[tableStart + IndexTables.Middle + symbol] += weight;

    /// <summary>Lets what an earlier model coded count for less.</summary>
    public void Fade(float factor)
    {
        foreach (ref float count in counts.AsSpan())
        {
            count *= factor;
        }
    }

    /// <summary>What <see cref="IndexTables"/> is made from. Each symbol keeps at least one slot.</summary>
    public short[] InnerEdges() => [.. Enumerable.Range(0, IndexTables.Count).SelectMany(InnerEdges)];

    private short[] InnerEdges(int table)
    {
        double[] weights = [.. family.Chances(table).Select((chance, symbol) => (chance * PriorWeight) + counts[(table * IndexTables.Stride) + symbol])];
        double total = weights.Sum();
        int[] slots = [.. weights.Select(weight => Math.Max(1, (int)Math.Round(weight / total * LaneCode.Total)))];
        slots[Array.IndexOf(slots, slots.Max())] += LaneCode.Total - slots.Sum();
        return [.. Enumerable.Range(1, IndexTables.Symbols - 1).Select(edge => (short)slots[..edge].Sum())];
    }
}
