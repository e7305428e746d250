using WaveletCodec.Entropy;
using WaveletCodec.Modeling.Quads;

namespace WaveletCodec.Training.Quads;

/// <summary>Turns counts into the whole frequencies that code them shortest.</summary>
internal static class Frequencies
{
    /// <summary>For <see cref="SlotTables"/>: the rarest symbols share the last slots one by one, and the others take them in grains.</summary>
    public static void WithRareSymbols(double[] counts, Span<ushort> frequencies)
    {
        double slotsPerCount = LaneCode.Total / counts.Sum(), rare = 0;
        int[] grains = [.. counts.Select(_ => SlotTables.Grain)];
        foreach (int symbol in Enumerable.Range(0, counts.Length).OrderBy(symbol => counts[symbol]))
        {
            double slots = Math.Max(1, counts[symbol] * slotsPerCount);
            if (slots > 3 * SlotTables.Grain || rare + slots > SlotTables.FineSlots)
            {
                break;
            }

            (grains[symbol], rare) = (1, rare + slots);
        }

        int rareSlots = (int)Math.Ceiling(rare / SlotTables.Grain) * SlotTables.Grain;
        Share(counts, [.. grains.Select(grain => grain == 1 ? 1 : 0)], rareSlots, frequencies);
        Share(counts, [.. grains.Select(grain => grain == 1 ? 0 : grain)], LaneCode.Total - rareSlots, frequencies);
    }

    /// <summary>Gives each symbol that has a grain one of those, and each further grain to the symbol that gains most by it.</summary>
    public static void Share(double[] counts, int[] grains, int slots, Span<ushort> frequencies)
    {
        var gains = new PriorityQueue<int, double>();
        for (int symbol = 0; symbol < counts.Length; symbol++)
        {
            if (grains[symbol] > 0)
            {
                (frequencies[symbol], slots) = ((ushort)grains[symbol], slots - grains[symbol]);
                gains.Enqueue(symbol, -counts[symbol] * Math.Log(2));
            }
        }

        while (slots > 0 && gains.TryDequeue(out int symbol, out _))
        {
            (frequencies[symbol], slots) = ((ushort)(frequencies[symbol] + grains[symbol]), slots - grains[symbol]);
            gains.Enqueue(symbol, -counts[symbol] * Math.Log(1 + ((double)grains[symbol] / frequencies[symbol])));
        }
    }
}
