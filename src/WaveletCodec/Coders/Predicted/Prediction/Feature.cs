namespace WaveletCodec.Coders.Predicted.Prediction;

/// <summary>Which of a channel's planes a <see cref="Feature"/> reads.</summary>
internal enum Quantity
{
    /// <summary>In the channel itself, less the linear prediction. In one before it, less the level at the same place.</summary>
    Level,

    Error,

    Scale,

    WideScale,
}

/// <summary>One input of a network: a neighbour with its sign, or the mean size of several.</summary>
/// <param name="Quantity">What is read.</param>
/// <param name="Back">How many channels before the one being coded.</param>
/// <param name="Offsets">Where.</param>
internal sealed record Feature(Quantity Quantity, int Back, params Offset[] Offsets)
{
    /// <summary>One feature for each offset.</summary>
    public static IEnumerable<Feature> Each(Quantity quantity, int back, IEnumerable<Offset> offsets) =>
        offsets.Select(offset => new Feature(quantity, back, offset));
}
