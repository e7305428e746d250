using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace WaveletCodec.Modeling.Quads;

/// <summary>The quad model's fitted numbers, as its weights file lists them: unsigned 16-bit integers, little-endian.</summary>
internal sealed class QuadWeights
{
    /// <summary>Bands of edges, and diagonal ones.</summary>
    public const int Kinds = 2;

    /// <summary>Weights count in these parts, and come in a set for each kind in a group's first channel, and then in the others.</summary>
    public const int WeightUnit = 4096, Features = 6, WeightSets = 2 * Kinds;

    public const int FlagContexts = Kinds * 3 * 4 * 3;

    /// <summary>A quad's expected sum has a class for each half octave, the last of which takes all the larger ones.</summary>
    public const int Classes = 26, PatternTables = Kinds * Classes, Patterns = 256;

    /// <summary>One for each kind, two signs above, and set of coefficients that are not zero.</summary>
    public const int SignTableCount = Kinds * 9 * 16;

    /// <summary>One for each octave of the expected sum, and one, two or more tails in the quad.</summary>
    public const int TailOctaves = Classes / 2, TailTables = 3 * TailOctaves, Tokens = 96;

    private const int FirstFlag = WeightSets * Features, FirstPattern = FirstFlag + FlagContexts, FirstSign = FirstPattern + (PatternTables * Patterns);
    private const int FirstTail = FirstSign + (SignTableCount * SignTables.Symbols), Count = FirstTail + (TailTables * Tokens);

    public ushort[] Numbers { get; } = new ushort[Count];

    public Span<ushort> Weights => Numbers.AsSpan(..FirstFlag);

    /// <summary>The first chance that a block is empty.</summary>
    public Span<ushort> Flags => Numbers.AsSpan(FirstFlag..FirstPattern);

    public static QuadWeights Embedded()
    {
        var weights = new QuadWeights();
        using Stream stream = typeof(QuadWeights).Assembly.GetManifestResourceStream("quads.weights")
            ?? throw new InvalidOperationException("This build lacks the weights 'quads'.");
        stream.ReadExactly(MemoryMarshal.AsBytes(weights.Numbers.AsSpan()));
        if (!BitConverter.IsLittleEndian)
        {
            BinaryPrimitives.ReverseEndianness(weights.Numbers, weights.Numbers);
        }

        return weights;
    }

    public Span<ushort> Pattern(int table) => Numbers.AsSpan(FirstPattern + (table * Patterns), Patterns);

    public Span<ushort> Signs(int table) => Numbers.AsSpan(FirstSign + (table * SignTables.Symbols), SignTables.Symbols);

    public Span<ushort> Tail(int table) => Numbers.AsSpan(FirstTail + (table * Tokens), Tokens);
}
