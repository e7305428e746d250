using WaveletCodec.Coders.Graphics;
using WaveletCodec.Modeling.Quads;
using static WaveletCodec.Modeling.Quads.QuadWeights;

namespace WaveletCodec.Training.Quads;

/// <summary>Counts the symbols that the quad model writes in each context, and gathers what the next guess of its weights needs.</summary>
internal sealed unsafe class QuadCounts : IQuadObserver
{
    public double[,] Flags { get; } = new double[FlagContexts, 2];

    public double[,] Patterns { get; } = new double[PatternTables + 1, QuadWeights.Patterns];

    public double[,] Signs { get; } = new double[SignTableCount, SignTables.Symbols];

    public double[,] Tails { get; } = new double[TailTables, Tokens];

    /// <summary>For each weight, the two sides of the likelihood equation of a negative binomial sum. They are equal at its best value.</summary>
    public (double Seen, double Expected)[] Balance { get; } = new (double, double)[QuadWeights.WeightSets * Features];

    /// <summary>The tables that the encoder is using.</summary>
    public required QuadTables Tables { get; init; }

    public void OnFlag(int context, bool isActive) => Flags[context, isActive ? 1 : 0]++;

    public void OnRow(QuadStrip strip, int row, QuadRow quads, int tails)
    {
        float* lines = strip.Row(row);
        for (int quad = 0; quad < strip.Count * QuadBlock.Quads; quad++)
        {
            int table = quads.PatternTable[quad] / SlotTables.Size, pattern = quads.Symbols[quad] & 255;
            Patterns[table, pattern]++;
            Signs[(quads.SignTable[quad] + Tables.Facts[pattern].SignOffset) / SignTables.Size, quads.Symbols[quad] >> 8]++;
            if (table != QuadTables.Outside)
            {
                float sum = lines[quad] + lines[strip.Stride + quad] + lines[(2 * strip.Stride) + quad] + lines[(3 * strip.Stride) + quad];
                Weigh(strip, strip.Blocks + (quad / QuadBlock.Quads), quad % QuadBlock.Quads, row, sum, quads.Expected[quad]);
            }
        }

        foreach (int entry in new Span<int>(quads.Tails, tails))
        {
            var (table, shift) = QuadRow.TailContext(quads.Expected, entry);
            Tails[table, TailCode.Token(QuadWriter.Tail(lines, strip.Stride, entry), shift)]++;
        }
    }

    private void Weigh(QuadStrip strip, QuadBlock* block, int x, int row, float sum, float expected)
    {
        float* above = block->Above + x;
        short* parent = block->Parent + (row * block->ParentStride) + x;
        ReadOnlySpan<float> features =
        [
            Math.Abs(above[strip.Stride]) + Math.Abs(above[2 * strip.Stride]), above[0], above[-1] + above[1],
            parent[0], parent[-1] + parent[1] + parent[-block->ParentStride] + parent[block->ParentStride],
            block->Guide[(row * QuadStrip.Lines * strip.Stride) + x],
        ];
        float share = 1 / (1 + expected), surprise = Math.Min(sum / expected, 10 + (30 / expected));
        for (int feature = 0; feature < Features; feature++)
        {
            ref var balance = ref Balance[block->Weights - Tables.Weights + feature];
            balance = (balance.Seen + (features[feature] * surprise * share), balance.Expected + (features[feature] * share));
        }
    }
}
