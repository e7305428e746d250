using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Format1;

/// <summary>The probabilities that the adaptive model learns within a tile. They start as geometric distributions.</summary>
internal sealed unsafe class AdaptiveStatistics
{
    public const int Inertia = 6;

    private const int ZeroContexts = AdaptiveContexts.SizeClasses * AdaptiveContexts.BalanceClasses;
    private const float MagnitudeRate = 1 / 128f;

    private readonly int* zeros, ones, signs, firstZeros, firstOnes;
    private readonly SymbolTables lumaMagnitudes, chromaMagnitudes, firstMagnitudes, certain;

    public AdaptiveStatistics(Arena arena)
    {
        zeros = arena.Allocate<int>(3 * ZeroContexts);
        ones = arena.Allocate<int>(3 * ZeroContexts);
        firstOnes = arena.Allocate<int>(ZeroContexts);
        signs = arena.Allocate<int>(2 * 3 * 2 * AdaptiveContexts.SignClasses);
        firstZeros = arena.Allocate<int>(ZeroContexts);
        lumaMagnitudes = new SymbolTables(arena, AdaptiveContexts.SizeClasses);
        chromaMagnitudes = new SymbolTables(arena, AdaptiveContexts.SizeClasses);
        firstMagnitudes = new SymbolTables(arena, AdaptiveContexts.SizeClasses);
        EdgeScratch = arena.Allocate<int>(2 * Kernel.Lanes) + Kernel.Lanes;
        certain = new SymbolTables(arena, SymbolTables.Edges + 1);
        for (int size = 0; size < AdaptiveContexts.SizeClasses; size++)
        {
            float mean = AdaptiveContexts.Magnitude(size + 0.5f) * 0.875f;
            Start(firstZeros, size, 1 + (1.25f * mean));
            Start(firstOnes, size, 1.0625f + (0.875f * mean));
            float scaled = (mean / (1 << Shift(size))) + 0.25f, ratio = scaled / (scaled + 1.25f), tail = 1;
            for (int edge = 0; edge < SymbolTables.Edges; edge++)
            {
                tail *= ratio;
                firstMagnitudes[size][edge] = SymbolTables.ToEdges<OneFloat>(1 - tail, edge).Value;
            }
        }

        for (int symbol = 0; symbol <= SymbolTables.Edges; symbol++)
        {
            for (int edge = 0; edge < SymbolTables.Edges; edge++)
            {
                certain[symbol][edge] = SymbolTables.ToEdges<OneFloat>(edge >= symbol ? 1 : 0, edge).Value;
            }
        }
    }

    /// <summary>For <see cref="SymbolTables.FirstEdges"/>.</summary>
    public int* EdgeScratch { get; }

    /// <summary>How many low bits of a magnitude go raw, so that the rest fits a table.</summary>
    [MethodImpl(Kernel.Inline)]
    public static int Shift(int sizeClass)
    {
        // Zero where it is negative, without a branch.
        int shift = ((sizeClass * 43) >> 7) - 7;
        return shift & ~(shift >> 31);
    }

    public int* Zeros(int channel) => zeros + (channel * ZeroContexts);

    /// <summary>The chances of a magnitude of exactly one, in the same contexts as those of zero.</summary>
    public int* Ones(int channel) => ones + (channel * ZeroContexts);

    public int* Signs(int channel, int band, int parity) => signs + (((((Math.Min(channel, 1) * 3) + band) * 2) + parity) * AdaptiveContexts.SignClasses);

    /// <summary>By size class.</summary>
    public SymbolTables Magnitudes(int channel) => channel == 0 ? lumaMagnitudes : chromaMagnitudes;

    [MethodImpl(Kernel.Inline)]
    public void Learn<T>(float* edges, int symbol)
        where T : struct, IFloats<T>
    {
        for (int edge = 0; edge < SymbolTables.Edges; edge += T.Count)
        {
            T old = T.Load(edges + edge);
            (old + ((T.Load(certain[symbol] + edge) - old) * MagnitudeRate)).Store(edges + edge);
        }
    }

    public void Reset()
    {
        new Span<int>(signs, 2 * 3 * 2 * AdaptiveContexts.SignClasses).Fill(IRangeCoder.Total / 2);
        for (int channel = 0; channel < 3; channel++)
        {
            new Span<int>(firstZeros, ZeroContexts).CopyTo(new Span<int>(Zeros(channel), ZeroContexts));
            new Span<int>(firstOnes, ZeroContexts).CopyTo(new Span<int>(Ones(channel), ZeroContexts));
            for (int size = 0; size < AdaptiveContexts.SizeClasses; size++)
            {
                new Span<float>(firstMagnitudes[size], SymbolTables.Edges).CopyTo(new Span<float>(Magnitudes(channel)[size], SymbolTables.Edges));
            }
        }
    }

    private static void Start(int* chances, int sizeClass, float oneIn) =>
        new Span<int>(chances + (sizeClass * AdaptiveContexts.BalanceClasses), AdaptiveContexts.BalanceClasses).Fill(Math.Max(1024, (int)(IRangeCoder.Total / oneIn)));
}
