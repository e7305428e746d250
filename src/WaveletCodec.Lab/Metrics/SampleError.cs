using System.Numerics;

namespace WaveletCodec.Lab.Metrics;

/// <summary>The exact squared and largest differences between two planes.</summary>
internal readonly record struct SampleError(ulong SumOfSquares, int Largest)
{
    public static SampleError Between(ReadOnlySpan<ushort> first, ReadOnlySpan<ushort> second)
    {
        var sums = Vector<ulong>.Zero;
        var peaks = Vector<ushort>.Zero;
        int index = 0;
        for (; index <= first.Length - Vector<ushort>.Count; index += Vector<ushort>.Count)
        {
            Vector<ushort> a = new(first[index..]), b = new(second[index..]);
            var distance = Vector.Max(a, b) - Vector.Min(a, b);
            peaks = Vector.Max(peaks, distance);
            sums += Squares(Vector.WidenLower(distance)) + Squares(Vector.WidenUpper(distance));
        }

        ulong sum = Vector.Sum(sums);
        int largest = 0;
        for (int lane = 0; lane < Vector<ushort>.Count; lane++)
        {
            largest = Math.Max(largest, peaks[lane]);
        }

        for (; index < first.Length; index++)
        {
            int distance = Math.Abs(first[index] - second[index]);
            largest = Math.Max(largest, distance);
            sum += (ulong)distance * (ulong)distance;
        }

        return new(sum, largest);
    }

    private static Vector<ulong> Squares(Vector<uint> values)
    {
        var squares = values * values;
        return Vector.WidenLower(squares) + Vector.WidenUpper(squares);
    }
}
