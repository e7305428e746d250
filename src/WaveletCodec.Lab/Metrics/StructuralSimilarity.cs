using System.Numerics;

namespace WaveletCodec.Lab.Metrics;

/// <summary>SSIM and MS-SSIM of one channel, each null where the image is too small for it.</summary>
/// <remarks>
/// The papers work on the images x and y. This works on their sum s and difference d, where the same two factors are
/// <code>
/// luminance = 1 - mean(d)^2 / ((mean(s)^2 + mean(d)^2) / 2 + C1)
/// structure = 1 - var(d)    / ((var(s)    + var(d))    / 2 + C2)
/// </code>
/// That takes four blurs instead of five, and single precision stays accurate next to a score of 1, where codecs differ.
/// </remarks>
internal readonly record struct StructuralSimilarity(double? SingleScale, double? MultiScale)
{
    private const float C1 = 0.01f * 0.01f;
    private const float C2 = 0.03f * 0.03f;

    /// <summary>The exponents of Wang, Simoncelli and Bovik, finest scale first.</summary>
    private static ReadOnlySpan<double> ScaleWeights => [0.0448, 0.2856, 0.3001, 0.2363, 0.1333];

    public static StructuralSimilarity Between(ushort[] first, ushort[] second, int width, int height, int range)
    {
        double? singleScale = null;
        double product = 1;
        using var pair = new SumAndDifference(first, second, width, height, range);
        for (int scale = 0; Math.Min(pair.Width, pair.Height) >= GaussianWindow.Size; scale++)
        {
            var (similarity, structure) = MeanFactors(pair);
            singleScale ??= similarity;

            // A negative mean, from images that are each other's opposite, has no fractional power.
            bool isCoarsest = scale == ScaleWeights.Length - 1;
            product *= Math.Pow(Math.Max(isCoarsest ? similarity : structure, 0), ScaleWeights[scale]);
            if (isCoarsest)
            {
                return new(singleScale, product);
            }

            pair.Halve();
        }

        return new(singleScale, null);
    }

    /// <summary>The means of luminance x structure and of structure alone, over every window that lies inside the image.</summary>
    private static (double Similarity, double Structure) MeanFactors(SumAndDifference pair)
    {
        GaussianWindow sums = new(pair.Width), differences = new(pair.Width);
        int columns = pair.Width - GaussianWindow.Size + 1, rows = pair.Height - GaussianWindow.Size + 1;
        double similarityLoss = 0, structureLoss = 0;
        for (int y = 0; y < pair.Height; y++)
        {
            sums.Add(pair.SumRow(y));
            differences.Add(pair.DifferenceRow(y));
            if (y < GaussianWindow.Size - 1)
            {
                continue;
            }

            Vector<float> rowSimilarityLoss = default, rowStructureLoss = default;
            for (int x = 0; x < columns; x += Vector<float>.Count)
            {
                var (centredSum, sumVariance) = sums.At(x);
                var (difference, differenceVariance) = differences.At(x);
                var sum = centredSum + Vector<float>.One;
                var luminance = difference * difference / ((((sum * sum) + (difference * difference)) * 0.5f) + new Vector<float>(C1));
                var structure = differenceVariance / (((sumVariance + differenceVariance) * 0.5f) + new Vector<float>(C2));

                var isInside = Vector.LessThan(Vector<int>.Indices, new Vector<int>(columns - x)).As<int, float>();
                rowSimilarityLoss += isInside & (luminance + structure - (luminance * structure));
                rowStructureLoss += isInside & structure;
            }

            similarityLoss += Vector.Sum(rowSimilarityLoss);
            structureLoss += Vector.Sum(rowStructureLoss);
        }

        return (1 - (similarityLoss / columns / rows), 1 - (structureLoss / columns / rows));
    }
}
