using System.Runtime.InteropServices;
using WaveletCodec.Coders;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Container;
using WaveletCodec.Entropy;
using WaveletCodec.Modeling.Quads;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;
using WaveletCodec.Training.Data;

namespace WaveletCodec.Training.Quads;

/// <summary>Fits the quad model by running its encoder: first the weights of its contexts, in rounds, and then its tables, by counting.</summary>
internal static class QuadTrainer
{
    private const int Rounds = 10, CropsPerRound = 60, CropsForTables = 1500;

    public static void Train(Corpus corpus, Random random, string path, Action<string> report)
    {
        var weights = new QuadWeights();
        weights.Weights.Fill(QuadWeights.WeightUnit / 8);
        FitTables(weights, new QuadCounts { Tables = null! });
        for (int round = 0; round < Rounds; round++)
        {
            QuadCounts counts = Count(weights, corpus, random, CropsPerRound * (round < Rounds - 2 ? 1 : 3));
            for (int index = 0; index < weights.Weights.Length; index++)
            {
                // A step longer than the plain ratio's, since the features overlap.
                var (seen, expected) = counts.Balance[index];
                weights.Weights[index] = expected == 0 ? default : (ushort)Math.Round(weights.Weights[index] * Math.Pow(seen / expected, 1.7));
            }

            report($"round {round + 1}: weights {string.Join(' ', weights.Weights.ToArray())}");
        }

        FitTables(weights, Count(weights, corpus, random, CropsForTables));
        File.WriteAllBytes(path, MemoryMarshal.AsBytes(weights.Numbers.AsSpan()));
    }

    private static QuadCounts Count(QuadWeights weights, Corpus corpus, Random random, int crops)
    {
        var counts = new QuadCounts { Tables = new QuadTables(weights) };
        for (int example = 0; example < crops; example++)
        {
            // A few very fine steps fill the tables that deep samples need.
            PixelView crop = corpus.Draw(random);
            float step = Corpus.DrawStep(random) * (example % 60 == 59 ? 1 / 32f : 1);
            var options = new EncodeOptions { Effort = Effort.Fast, Tune = example % 3 == 0 ? Tune.Visual : Tune.Psnr };
            WaveletCoding coding = EncoderChoices.Coding(ImageRows.Of(crop).Info, options, step);
            using var arena = new Arena();
            using var analysis = new ImageAnalysis(coding, new Workers(1));
            var models = new TileModels(arena, coding, analysis.Shape) { Quads = (counts.Tables, counts) };
            var encoder = new TileEncoder(coding, new TileBands(arena, coding, analysis.Shape), models, analysis.Coefficients);
            foreach (TileRange tiles in analysis.Push(new Strip(crop)))
            {
                encoder.Encode(coding.Tiles.Area(tiles.First)).Chunks.Dispose();
            }
        }

        return counts;
    }

    private static void FitTables(QuadWeights weights, QuadCounts counts)
    {
        for (int context = 0; context < QuadWeights.FlagContexts; context++)
        {
            double empty = (counts.Flags[context, 0] + 1) / (counts.Flags[context, 0] + counts.Flags[context, 1] + 2);
            weights.Flags[context] = (ushort)Math.Clamp(empty * LaneCode.Total, 64, LaneCode.Total - 64);
        }

        for (int table = 0; table < QuadWeights.PatternTables; table++)
        {
            Frequencies.WithRareSymbols(Row(counts.Patterns, table, _ => 0.25), weights.Pattern(table));
        }

        for (int table = 0; table < QuadWeights.TailTables; table++)
        {
            Frequencies.WithRareSymbols(Row(counts.Tails, table, token => 2.0 / (1 + (token * token / 16.0))), weights.Tail(table));
        }

        for (int table = 0; table < QuadWeights.SignTableCount; table++)
        {
            // Only a coefficient that is not zero can be negative.
            int[] grains = [.. Enumerable.Range(0, SignTables.Symbols).Select(signs => (signs & ~table) == 0 ? SignTables.Grain : 0)];
            Frequencies.Share(Row(counts.Signs, table, _ => 4), grains, LaneCode.Total, weights.Signs(table));
        }
    }

    private static double[] Row(double[,] counts, int table, Func<int, double> prior) =>
        [.. Enumerable.Range(0, counts.GetLength(1)).Select(symbol => counts[table, symbol] + prior(symbol))];
}
