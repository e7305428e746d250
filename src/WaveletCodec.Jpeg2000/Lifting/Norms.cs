namespace WaveletCodec.Jpeg2000.Lifting;

/// <summary>How much a lifted coefficient's error weighs in the picture: the norm of what synthesis makes of a single 1.</summary>
internal static unsafe class Norms
{
    // From here on each level makes the norm larger by the same factor.
    private const int Measured = 6;

    private static readonly double[][] Tables = [Measure(false, 0), Measure(false, 1), Measure(true, 0), Measure(true, 1)];

    /// <summary>Along one direction, after so many halvings, of which only the last may be highpass.</summary>
    public static double Of(bool isReversible, int level, bool isHighpass)
    {
        double[] table = Tables[(isReversible ? 2 : 0) + (isHighpass ? 1 : 0)];
        return level <= Measured ? table[level] : Of(isReversible, level - 1, isHighpass) * table[Measured] / table[Measured - 1];
    }

    private static double[] Measure(bool isReversible, int parity)
    {
        const int Unit = 1 << 20, FirstLength = 16;
        using var arena = new Arena();
        int* NewRow() => LiftingSteps.NewRow(arena, FirstLength << Measured);
        Halves source = new(NewRow(), NewRow()), lifted = new(NewRow(), NewRow());
        source[parity][FirstLength / 4] = isReversible ? Unit : BitConverter.SingleToInt32Bits(Unit);
        double[] norms = [1, .. new double[Measured]];
        for (int level = 1, length = FirstLength; level <= Measured; level++, length *= 2)
        {
            LiftingSteps.Of(isReversible, isInverse: true).LiftRow(source, lifted, 0, length);
            lifted.Merge(source[0], 0, length);
            source[1][FirstLength / 4] = 0;
            foreach (int cell in new Span<int>(source[0], length))
            {
                double value = isReversible ? cell : (double)BitConverter.Int32BitsToSingle(cell);
                norms[level] += value * value;
            }

            norms[level] = Math.Sqrt(norms[level]) / Unit;
        }

        return norms;
    }
}
