using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace WaveletCodec.Lab.Metrics;

/// <summary>Local means and variances under an 11x11 Gaussian of sigma 1.5 that slides down a plane, keeping only 11 rows.</summary>
internal sealed class GaussianWindow
{
    public const int Size = 11;

    private static readonly float[] Taps = GaussianTaps(sigma: 1.5);

    private readonly int columns;
    private readonly float[] paddedRow;

    // Rows blurred across, by column first, so that the blur down reads memory in order.
    private readonly Moments[] history;
    private int oldest;

    public GaussianWindow(int width)
    {
        columns = (width - Size + Vector<float>.Count) / Vector<float>.Count;
        paddedRow = new float[(columns * Vector<float>.Count) + Size];
        history = new Moments[columns * Size];
    }

    /// <summary>Moves the window down by one row.</summary>
    public void Add(ReadOnlySpan<float> row)
    {
        row.CopyTo(paddedRow);
        ReadOnlySpan<float> taps = Taps;
        for (int column = 0; column < columns; column++)
        {
            ref float start = ref MemoryMarshal.GetReference(paddedRow.AsSpan(column * Vector<float>.Count, Vector<float>.Count + Size));
            Vector<float> mean = default, square = default;
            for (int tap = 0; tap < taps.Length; tap++)
            {
                var value = Vector.LoadUnsafe(ref start, (nuint)tap);
                var weighted = value * taps[tap];
                mean += weighted;
                square += weighted * value;
            }

            history[(column * Size) + oldest] = new(mean, square);
        }

        oldest = (oldest + 1) % Size;
    }

    /// <summary>The windows whose left edges start at <paramref name="x"/>, a multiple of the vector's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector<float> Mean, Vector<float> Variance) At(int x)
    {
        ReadOnlySpan<Moments> rows = history.AsSpan(x / Vector<float>.Count * Size, Size);
        ReadOnlySpan<float> taps = Taps;
        Vector<float> mean = default, square = default;
        for (int tap = 0, row = oldest; tap < taps.Length; tap++, row = row == Size - 1 ? 0 : row + 1)
        {
            mean += rows[row].Mean * taps[tap];
            square += rows[row].Square * taps[tap];
        }

        return (mean, square - (mean * mean));
    }

    private static float[] GaussianTaps(double sigma)
    {
        double[] bell = [.. Enumerable.Range(-Size / 2, Size).Select(offset => Math.Exp(-offset * offset / (2 * sigma * sigma)))];
        return [.. bell.Select(value => (float)(value / bell.Sum()))];
    }

    private readonly record struct Moments(Vector<float> Mean, Vector<float> Square);
}
