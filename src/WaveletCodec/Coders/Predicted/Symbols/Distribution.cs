using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Symbols;

/// <summary>
/// The chances of some lanes' symbols: a logistic whose argument is bent, on each side by its own amount, so that a tail can be
/// heavier or lighter than the centre suggests. Unlike a mixture it has an inverse, which spares the decoder a search.
/// </summary>
internal readonly unsafe struct Distribution<T>
    where T : struct, IFloats<T>
{
    private readonly T mean, slope, lowTail, highTail;

    [MethodImpl(Kernel.Inline)]
    public Distribution(RunDistributions run, nint lane)
    {
        (mean, slope, lowTail, highTail) = (T.Load(run.Means + lane), T.Load(run.Slopes + lane), T.Load(run.LowTails + lane), T.Load(run.HighTails + lane));
        (Lowest, Highest) = (T.Load(run.Lowest + lane), T.Load(run.Highest + lane));
    }

    /// <summary>The first symbol, which stands for all below it too.</summary>
    public T Lowest { get; }

    /// <summary>The last symbol, which stands for all above it too.</summary>
    public T Highest { get; }

    // Each symbol gets one slot, and the rest are shared out.
    private T Shared
    {
        [MethodImpl(Kernel.Inline)]
        get => LaneCode.Total - 1 - (Highest - Lowest);
    }

    /// <summary>How many slots the symbols below one take.</summary>
    [MethodImpl(Kernel.Inline)]
    public T Start(T symbol)
    {
        T distance = (mean - symbol) * slope, bent = T.Abs(distance) * RunDistributions.Bend;
        T below = PortableMath.Logistic(distance * (1f + (bent * T.IfLess(distance, 0f, highTail, lowTail))) / (1f + bent));
        T start = T.Floor(below * Shared) + (symbol - Lowest);
        return T.IfLess(Highest, symbol, LaneCode.Total, T.IfLess(Lowest, symbol, start, 0f));
    }

    /// <summary>A symbol that holds the slot, or is near the one that does.</summary>
    [MethodImpl(Kernel.Inline)]
    public T Guess(T slot)
    {
        T below = PortableMath.Clamp<T>(slot + 1f - (mean - Lowest), 0.5f, Shared - 0.5f), odds = PortableMath.Log2(below / (Shared - below));
        T size = T.Abs(odds), rest = 1f - (size * RunDistributions.Bend), tail = T.IfLess(odds, 0f, lowTail, highTail);
        T distance = (odds + odds) / ((rest + T.Sqrt((rest * rest) + (size * tail * (4 * RunDistributions.Bend)))) * slope);
        return PortableMath.Clamp(T.Floor(mean + distance), Lowest, Highest);
    }
}
