using System.Runtime.Intrinsics;

namespace WaveletCodec.Coders.Predicted.Prediction;

/// <summary>The latest diagonals of one quantity of a channel, each stored by row, so that any neighbour of a run of places is a run too.</summary>
internal readonly unsafe struct DiagonalPlane
{
    /// <summary>How many diagonals are kept. The oldest that is read is 16 back: a far tap, of a sampled diagonal, two channels before.</summary>
    public const int Kept = 16;

    /// <summary>Kernels may run this many rows past a diagonal's end.</summary>
    public const int Overrun = 5 * Kernel.Lanes;

    private const int Margin = Kernel.Lanes, Border = 4;

    private readonly float* origin;
    private readonly nint stride;

    public DiagonalPlane(Arena arena, int height)
    {
        // An odd count of cache lines keeps the diagonals out of each other's sets.
        stride = Integers.RoundUp(Margin + height + Overrun, Kernel.Lanes) | Kernel.Lanes;
        origin = arena.Allocate<float>(Kept * (long)stride) + Margin;
    }

    /// <summary>Row 0 of a diagonal. Those before the first hold zeros.</summary>
    public float* this[int diagonal] => origin + ((diagonal & (Kept - 1)) * stride);

    /// <summary>What to add a row to, to find the neighbour of the diagonal's place in that row.</summary>
    public float* this[int diagonal, Offset offset] => this[diagonal + offset.X + (Diagonal.Slant * offset.Y)] + offset.Y;

    /// <summary>Repeats a diagonal's ends outside the tile. An empty one repeats the end of the one before.</summary>
    public void Extend(Diagonal diagonal)
    {
        float* values = this[diagonal.Index];
        float last = (diagonal.Count > 0 ? values : this[diagonal.Index - 1])[diagonal.End - 1];
        Vector128.Create(diagonal.Count > 0 ? values[diagonal.First] : last).Store(values + diagonal.First - Border);
        Vector128.Create(last).Store(values + diagonal.End);
    }
}
