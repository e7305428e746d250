namespace WaveletCodec.Coders.Predicted.Prediction;

/// <summary>Where a neighbour lies: columns to the right and rows down.</summary>
internal readonly record struct Offset(int X, int Y)
{
    public static Offset Here => default;

    public static Offset Left => new(-1, 0);

    public static Offset Above => new(0, -1);

    public static Offset AboveLeft => new(-1, -1);

    public static Offset AboveRight => new(1, -1);

    /// <summary>Neighbours that are coded before a place, nearest first.</summary>
    public static Offset[] Earlier { get; } =
    [
        Left, Above, AboveLeft, AboveRight, new(-2, 0), new(0, -2), new(-2, -1), new(-1, -2), new(1, -2), new(-2, -2), new(2, -2),
        new(-3, 0), new(0, -3), new(-3, -1), new(-1, -3), new(1, -3), new(3, -2), new(2, -3),
    ];

    /// <summary>Places in a plane that is ahead, the most telling first.</summary>
    public static Offset[] Around { get; } =
        [Left, Here, Above, AboveLeft, AboveRight, new(1, 0), new(0, 1), new(-2, 0), new(0, -2), new(-1, 1), new(1, 1), new(-2, -1), new(1, -2)];
}
