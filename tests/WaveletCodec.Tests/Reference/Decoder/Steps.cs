using static WaveletCodec.Tests.Reference.Arithmetic;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 5: the step of each band in a tile.</summary>
internal sealed class Steps(Header header, bool isLearned)
{
    private readonly double[] low = Energies(header.Bank.Synthesis, header.Bank);
    private readonly double[] high = Energies([.. header.Bank.Analysis.Select((tap, i) => i % 2 == 0 ? tap : -tap)], header.Bank);

    public float OfLowpass(int c) => Step(header.Levels, c, header.Levels, 1, Low(header.Levels) * Low(header.Levels));

    public float OfBand(int level, int c, int band) => header.IsPyramid
        ? Step(level - 1, c, level, 1, Low(level - 1) * Low(level - 1))
        : Step(level - 1, c, level, isLearned ? 1.4f : 1, High(level) * (band == 2 ? High(level) : Low(level)));

    private static double[] Energies(double[] sequence, Bank bank)
    {
        double[] energies = [1, 0, 0, 0, 0, 0, 0], s = bank.Synthesis;
        for (int level = 1; level <= 6; level++)
        {
            energies[level] = sequence.Sum(value => value * value);
            double[] next = new double[2 * (sequence.Length - 1) + s.Length];
            for (int i = 0; i < sequence.Length; i++)
            {
                for (int tap = 0; tap < s.Length; tap++)
                {
                    next[2 * i + tap] += sequence[i] * s[tap];
                }
            }

            sequence = next;
        }

        return energies;
    }

    private double Low(int level) => low[Math.Min(level, 6)];

    private double High(int level) => high[Math.Min(level, 6)];

    private float Step(int row, int c, int level, float factor, double energy)
    {
        if (header.IsLossless)
        {
            return 1;
        }

        float offset = (sbyte)header.StepOffsets.ElementAtOrDefault(3 * row + c);
        float gain = (float)Math.Clamp(Math.Sqrt(energy), 1.0 / 1024, 1024);
        return Math.Max(header.Step * factor * Exp2(offset / 16) / gain, header.Range * Exp2(level - 20));
    }
}
