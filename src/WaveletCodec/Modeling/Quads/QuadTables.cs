using System.Numerics;
using System.Runtime.InteropServices;
using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Quads;

/// <summary>What a pattern says about its quad. A pattern has two bits for each coefficient: its magnitude, or 3 for three and more.</summary>
internal unsafe struct PatternFacts
{
    /// <summary>The coefficients that have a tail, each with four times the tail table's number within its octave.</summary>
    public fixed int Tails[4];

    /// <summary>From the first sign table of a context to the one for the coefficients that are not zero, in bytes.</summary>
    public int SignOffset;
    public int TailCount;
    private fixed int padding[2];
}

/// <summary>The quad model's weights in the form that its loops use.</summary>
internal sealed unsafe class QuadTables
{
    /// <summary>The table of a quad that lies outside its band, and so is zero for certain.</summary>
    public const int Outside = QuadWeights.PatternTables;

    // The memory is pinned, and lives as long as this does.
    private readonly List<byte[]> memory = [];

    public QuadTables(QuadWeights weights)
    {
        FlagChances = weights.Flags.ToArray();
        Weights = (float*)Allocate(weights.Weights.Length * sizeof(float));
        for (int index = 0; index < weights.Weights.Length; index++)
        {
            Weights[index] = weights.Weights[index] / (float)QuadWeights.WeightUnit;
        }

        Patterns = Allocate((Outside + 1) * SlotTables.Size);
        Tails = Allocate(QuadWeights.TailTables * SlotTables.Size);
        Signs = Allocate(QuadWeights.SignTableCount * SignTables.Size);
        for (int table = 0; table <= Outside; table++)
        {
            SlotTables.Fill(Patterns + (table * SlotTables.Size), table < Outside ? weights.Pattern(table) : [LaneCode.Total]);
        }

        for (int table = 0; table < QuadWeights.TailTables; table++)
        {
            SlotTables.Fill(Tails + (table * SlotTables.Size), weights.Tail(table));
        }

        for (int table = 0; table < QuadWeights.SignTableCount; table++)
        {
            SignTables.Fill(Signs + (table * SignTables.Size), weights.Signs(table));
        }

        Facts = (PatternFacts*)Allocate(QuadWeights.Patterns * sizeof(PatternFacts));
        for (int pattern = 0; pattern < QuadWeights.Patterns; pattern++)
        {
            Describe(pattern, Facts + pattern);
        }
    }

    public static QuadTables Shipped => field ??= new(QuadWeights.Embedded());

    public ushort[] FlagChances { get; }

    public float* Weights { get; }

    public byte* Patterns { get; }

    public byte* Signs { get; }

    public byte* Tails { get; }

    public PatternFacts* Facts { get; }

    private static void Describe(int pattern, PatternFacts* facts)
    {
        int tailTable = Math.Min(BitOperations.PopCount((uint)(pattern & (pattern >> 1) & 0b01010101)), 3) - 1;
        for (int place = 0; place < 4; place++)
        {
            int magnitude = (pattern >> (2 * place)) & 3;
            facts->SignOffset += magnitude > 0 ? SignTables.Size << place : 0;
            if (magnitude == 3)
            {
                facts->Tails[facts->TailCount++] = place + (4 * tailTable);
            }
        }
    }

    private byte* Allocate(int bytes)
    {
        memory.Add(GC.AllocateArray<byte>(bytes, pinned: true));
        return (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(memory[^1]));
    }
}
