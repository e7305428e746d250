using System.Numerics;
using System.Runtime.CompilerServices;

namespace WaveletCodec.Signals;

/// <summary>
/// The 2 x 2 matrix of filters in Vetterli and Herley's equation (12). The taps are in the order of a correlation:
/// output i at time n is the sum, over inputs j and taps m, of this[i, j][m] times input j at time n + m.
/// </summary>
internal sealed class PolyphaseMatrix
{
    private readonly double[][] filters;

    public PolyphaseMatrix(int length, Func<int, int, int, double> tapOfRowAndColumn)
    {
        Length = length;
        filters = [new double[length], new double[length], new double[length], new double[length]];
        for (int entry = 0; entry < filters.Length; entry++)
        {
            for (int tap = 0; tap < length; tap++)
            {
                filters[entry][tap] = tapOfRowAndColumn(entry / 2, entry % 2, tap);
            }
        }
    }

    /// <summary>The outputs that <see cref="Apply"/> computes at a time.</summary>
    public static int Step => 2 * Vector<double>.Count;

    public int Length { get; }

    public double[] this[int row, int column] => filters[(2 * row) + column];

    public static void Deinterleave(ReadOnlySpan<double> samples, Span<double> even, Span<double> odd)
    {
        for (int index = 0; index < samples.Length / 2; index++)
        {
            even[index] = samples[2 * index];
            odd[index] = samples[(2 * index) + 1];
        }
    }

    public static void Interleave(ReadOnlySpan<double> even, ReadOnlySpan<double> odd, Span<double> samples)
    {
        for (int index = 0; index < samples.Length / 2; index++)
        {
            samples[2 * index] = even[index];
            samples[(2 * index) + 1] = odd[index];
        }

        if (samples.Length % 2 == 1)
        {
            samples[^1] = even[samples.Length / 2];
        }
    }

    /// <summary>Fills outputs whose length is a multiple of <see cref="Step"/>, from inputs that are <see cref="Length"/> - 1 longer.</summary>
    public void Apply(ReadOnlySpan<double> firstInput, ReadOnlySpan<double> secondInput, Span<double> firstOutput, Span<double> secondOutput)
    {
        var (h00, h01, h10, h11) = (filters[0], filters[1], filters[2], filters[3]);
        int width = Vector<double>.Count;
        for (int time = 0; time < firstOutput.Length; time += Step)
        {
            // Eight independent sums hide the latency of the multiply-add.
            Vector<double> early00 = default, early01 = default, early10 = default, early11 = default;
            Vector<double> late00 = default, late01 = default, late10 = default, late11 = default;
            for (int tap = 0; tap < h00.Length; tap++)
            {
                Accumulate(firstInput.Slice(time + tap, Step), h00[tap], h10[tap], ref early00, ref late00, ref early10, ref late10);
                Accumulate(secondInput.Slice(time + tap, Step), h01[tap], h11[tap], ref early01, ref late01, ref early11, ref late11);
            }

            (early00 + early01).CopyTo(firstOutput[time..]);
            (late00 + late01).CopyTo(firstOutput[(time + width)..]);
            (early10 + early11).CopyTo(secondOutput[time..]);
            (late10 + late11).CopyTo(secondOutput[(time + width)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        ReadOnlySpan<double> input,
        double firstTap,
        double secondTap,
        ref Vector<double> firstEarly,
        ref Vector<double> firstLate,
        ref Vector<double> secondEarly,
        ref Vector<double> secondLate)
    {
        var (early, late) = (Vector.Create(input), Vector.Create(input[Vector<double>.Count..]));
        firstEarly = Vector.MultiplyAddEstimate(early, Vector.Create(firstTap), firstEarly);
        firstLate = Vector.MultiplyAddEstimate(late, Vector.Create(firstTap), firstLate);
        secondEarly = Vector.MultiplyAddEstimate(early, Vector.Create(secondTap), secondEarly);
        secondLate = Vector.MultiplyAddEstimate(late, Vector.Create(secondTap), secondLate);
    }
}
