using System.Runtime.Intrinsics;

namespace WaveletCodec.Coders.Graphics;

/// <summary>
/// Logistic mixing. Each of sixteen contexts finds a counter in one hashed table, and the counters' log-odds are summed with weights that
/// learn. A counter is 16 bits of signed chance, 8 of count, and 8 that check its context.
/// </summary>
internal readonly unsafe struct CounterMixer(Arena arena, int tableBits)
{
    public const int Inputs = 16;

    private const int MostCount = 100;
    private const float FirstWeight = 0.1f;

    private readonly int* counters = arena.Allocate<int>(1 << tableBits);
    private readonly float* weights = arena.Allocate<float>(WeightSets.Count * 2 * Inputs);
    private readonly uint* places = arena.Allocate<uint>(Inputs);
    private readonly int* updated = arena.Allocate<int>(Inputs);

    /// <summary>Looks up eight of the contexts' counters.</summary>
    [MethodImpl(Kernel.Inline)]
    public Octet Gather(uint* hashes, int lane, uint node)
    {
        var hash = Vector256.Load(hashes + lane);
        uint* at = places + lane;
        (((hash >> (32 - tableBits)) + Vector256.Create(node)) & Vector256.Create((1u << tableBits) - 1)).Store(at);
        int* table = counters;
        var words = Vector256.Create(table[at[0]], table[at[1]], table[at[2]], table[at[3]], table[at[4]], table[at[5]], table[at[6]], table[at[7]]);
        var checks = (hash >> 2).AsInt32() & Vector256.Create(255);
        words = Vector256.ConditionalSelect(Vector256.Equals(words & Vector256.Create(255), checks), words, checks);

        // The bits of a float are nearly its logarithm.
        var half = Vector256.Create(1 << 15);
        var logOdds = Vector256.ConvertToSingle(half + (words >> 16)).AsInt32() - Vector256.ConvertToSingle(half - (words >> 16)).AsInt32();
        var odds = Vector256.ConvertToSingle(logOdds) * (1f / (1 << 23));
        var step = Vector256<float>.One / (Vector256.ConvertToSingle((words >> 8) & Vector256.Create(255)) + Vector256.Create(1.5f));
        return new(words, odds, odds * step * 3, step);
    }

    [MethodImpl(Kernel.Inline)]
    public Vector256<float> Weigh(in Octet inputs, int lane, int firstSet, int secondSet)
    {
        float* first = Weights(firstSet, lane), second = Weights(secondSet, lane);
        return ((Vector256.Load(first) + Vector256.Load(second) + Vector256.Create(FirstWeight)) * inputs.Odds)
            + ((Vector256.Load(first + Inputs) + Vector256.Load(second + Inputs)) * inputs.EarlyOdds);
    }

    [MethodImpl(Kernel.Inline)]
    public void Learn(in Octet inputs, int lane, int firstSet, int secondSet, float error, int bit)
    {
        Vector256<float> change = inputs.Odds * error, earlyChange = inputs.EarlyOdds * error;
        float* first = Weights(firstSet, lane), second = Weights(secondSet, lane);
        (Vector256.Load(first) + change).Store(first);
        (Vector256.Load(first + Inputs) + earlyChange).Store(first + Inputs);
        (Vector256.Load(second) + change).Store(second);
        (Vector256.Load(second + Inputs) + earlyChange).Store(second + Inputs);

        var gap = Vector256.Create((bit * 2 * short.MaxValue) - short.MaxValue) - (inputs.Words >> 16);
        var moved = Vector256.ConvertToInt32Native(Vector256.ConvertToSingle(gap) * inputs.Step);
        var counted = Vector256.LessThan(inputs.Words & Vector256.Create(0xFF00), Vector256.Create(MostCount << 8)) & Vector256.Create(1 << 8);
        int* table = counters, words = updated;
        uint* at = places + lane;
        (inputs.Words + (moved << 16) + counted).Store(words);
        (table[at[0]], table[at[1]], table[at[2]], table[at[3]]) = (words[0], words[1], words[2], words[3]);
        (table[at[4]], table[at[5]], table[at[6]], table[at[7]]) = (words[4], words[5], words[6], words[7]);
    }

    /// <summary>Adds lanes in the same order on every processor.</summary>
    [MethodImpl(Kernel.Inline)]
    public static float Sum(Vector256<float> values)
    {
        var four = values.GetLower() + values.GetUpper();
        four += Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1));
        return (four + Vector128.Shuffle(four, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    [MethodImpl(Kernel.Inline)]
    private float* Weights(int set, int lane) => weights + (set * 2 * Inputs) + lane;

    /// <summary>Eight counters and the inputs that they give. The early odds fade as a counter ages, so the mixer learns what a young one is worth.</summary>
    internal readonly record struct Octet(Vector256<int> Words, Vector256<float> Odds, Vector256<float> EarlyOdds, Vector256<float> Step);
}

/// <summary>Where each kind of decision has its sets of the mixer's weights.</summary>
internal static class WeightSets
{
    public const int Run = 0, RunBySpan = 16, Hole = 64, Completion = 66, Rank = 72, Agreement = 80, Sample = 592, SampleByContrast = 656, Count = 1168;
}
