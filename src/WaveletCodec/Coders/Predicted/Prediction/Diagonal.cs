namespace WaveletCodec.Coders.Predicted.Prediction;

/// <summary>
/// The places of a tile where <c>x + 2y</c> is <see cref="Index"/>, which lie in the rows from <see cref="First"/> up to <see cref="End"/>.
/// None of them needs another to be predicted, so they fill the lanes of vectors.
/// </summary>
internal readonly record struct Diagonal(int Index, int First, int End)
{
    /// <summary>How many columns each row runs behind the one above.</summary>
    public const int Slant = 2;

    /// <summary>How many diagonals a plane must be ahead for all eight neighbours of a place to be known in it.</summary>
    public const int Lead = Slant + 1;

    public int Count => End - First;

    public static int CountIn(int width, int height) => width + (Slant * (height - 1));

    public static Diagonal At(int index, int width, int height)
    {
        int end = Math.Min(height, (index / Slant) + 1);
        return new(index, Math.Min(end, Math.Max(0, index - width + Slant) / Slant), end);
    }

    /// <summary>How many rows are whole once so many diagonals are.</summary>
    public static int WholeRows(int diagonals, int width, int height) => Math.Clamp((diagonals - width + Slant) / Slant, 0, height);

    /// <summary>The part in some rows.</summary>
    public Diagonal Within(int first, int end) => new(Index, Math.Max(First, first), Math.Max(Math.Max(First, first), Math.Min(End, end)));
}
