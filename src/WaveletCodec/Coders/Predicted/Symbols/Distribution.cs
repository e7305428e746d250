using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Symbols;

/// <summary>
/// The chances of some lanes' symbols. The odds against a value more than <c>d</c> widths to one side of the mean are
/// <c>(1 + d + shape * d^2)^4</c>: heavy-tailed at a shape of 0, near a logistic at 1, and near a Gaussian at 2.
/// That takes one division, never falls when it is rounded, and has an inverse, which spares the decoder a search.
/// </summary>
internal readonly unsafe struct Distribution<T>
    where T : struct, IFloats<T>
{
    private const int Row = RunDistributions.Row;

    private readonly float* lanes;

    [MethodImpl(Kernel.Inline)]
    public Distribution(float* lanes) => this.lanes = lanes;

    // Each symbol gets one slot, and the rest are shared out.
    private T Shared
    {
        [MethodImpl(Kernel.Inline)]
        get => LaneCode.Total - 1 - (this[Part.Highest] - this[Part.Lowest]);
    }

    public T this[Part part]
    {
        [MethodImpl(Kernel.Inline)]
        get => T.Load(lanes + ((int)part * Row));
    }

    [MethodImpl(Kernel.Inline)]
    public void Set(Part part, T value) => value.Store(lanes + ((int)part * Row));

    /// <summary>How many slots the symbols below any one take.</summary>
    [MethodImpl(Kernel.Inline)]
    public T Start(T symbol) => T.IfLess(this[Part.Highest], symbol, LaneCode.Total, StartOf(symbol));

    /// <summary>The same for a symbol from the lowest to the highest.</summary>
    [MethodImpl(Kernel.Inline)]
    public T StartOf(T symbol) => T.IfLess(this[Part.Lowest], symbol, Inner(symbol), 0f);

    /// <summary>Where the slots of such a symbol end.</summary>
    [MethodImpl(Kernel.Inline)]
    public T EndOf(T symbol) => T.IfLess(symbol, this[Part.Highest], Inner(symbol + 1f), LaneCode.Total);

    /// <summary>A symbol that holds the slot, or is near the one that does.</summary>
    [MethodImpl(Kernel.Inline)]
    public T Guess(T slot)
    {
        T below = slot - (this[Part.Mean] - this[Part.Lowest] - 1f), above = Shared - below;
        T largerRoot = T.GuessInverseSqrt(T.GuessInverseSqrt(T.Max(below, above)));
        T least = T.Max(T.Min(below, above), 0.5f), root = (largerRoot * T.GuessInverseSqrt(least * T.GuessInverseSqrt(least))) - 1f;
        T square = 0.25f + (T.IfLess(below, above, this[Part.LowShape], this[Part.HighShape]) * root);
        T inverse = T.GuessInverseSqrt(0.5f + (square * T.GuessInverseSqrt(square))), distance = root / this[Part.Slope] * (inverse * inverse);
        return PortableMath.Clamp(T.Floor(this[Part.Mean] + T.FlipSign(distance, below - above)), this[Part.Lowest], this[Part.Highest]);
    }

    [MethodImpl(Kernel.Inline)]
    private T Inner(T symbol)
    {
        T shared = Shared, mean = this[Part.Mean], distance = T.Abs(symbol - mean) * this[Part.Slope];
        T odds = 1f + distance + (T.IfLess(symbol, mean, this[Part.LowShape], this[Part.HighShape]) * distance * distance);
        odds *= odds;
        T tail = T.Floor(shared / (1f + (odds * odds)));
        return T.IfLess(symbol, mean, tail, shared - tail) + (symbol - this[Part.Lowest]);
    }
}

/// <summary>The rows of a <see cref="RunDistributions"/>.</summary>
internal enum Part
{
    /// <summary>In symbols, where symbol <c>k</c> runs from <c>k</c> to <c>k + 1</c>.</summary>
    Mean,

    /// <summary>One over the width, in symbols.</summary>
    Slope,

    LowShape,

    HighShape,

    /// <summary>The first symbol, which stands for all below it too.</summary>
    Lowest,

    /// <summary>The last symbol, which stands for all above it too.</summary>
    Highest,

    /// <summary>One over the count of indices that a symbol stands for.</summary>
    Density,

    /// <summary>The level of index 0.</summary>
    Origin,

    /// <summary>The index that reaches the highest level.</summary>
    LastIndex,
}
