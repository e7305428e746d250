using WaveletCodec.Modeling.Tabled;
using WaveletCodec.Training.Learning;

namespace WaveletCodec.Training.Models;

/// <summary>Trains one of a model's networks on blocks of examples.</summary>
internal sealed unsafe class NetworkTrainer
{
    private const int BlocksPerBatch = 16, SurveyBatches = 96;

    private readonly float* rows, outcomes;
    private readonly CodingLoss codingLoss;
    private readonly Random random;

    public NetworkTrainer(Arena arena, int inputs, int[] hidden, CodingLoss codingLoss, Random random)
    {
        this.codingLoss = codingLoss;
        (Network, this.random) = (new TrainedNetwork(arena, [inputs, .. hidden, Outlook.OutputCount], [0], BlocksPerBatch * Kernel.Lanes, random), random);
        rows = arena.Allocate<float>(Outlook.OutputCount * Kernel.Lanes);
        outcomes = arena.Allocate<float>(BlocksPerBatch * ExampleBlock.Rows * Kernel.Lanes);
    }

    public TrainedNetwork Network { get; }

    /// <summary>Goes through the examples about so many times, and returns their mean loss in bits.</summary>
    /// <param name="blocks">The examples.</param>
    /// <param name="epochs">How often.</param>
    /// <param name="batchesPerStep">How many batches make one step of the optimizer.</param>
    /// <param name="rate">The rate of learning at each share of the way.</param>
    public double Fit(List<ExampleBlock> blocks, float epochs, int batchesPerStep, Func<float, float> rate)
    {
        int steps = (int)Math.Ceiling(blocks.Count * epochs / (BlocksPerBatch * batchesPerStep));
        double loss = 0;
        for (int step = 0; step < steps; step++)
        {
            for (int batch = 0; batch < batchesPerStep; batch++)
            {
                Load(blocks);
                Network.Forward();
                loss += Enumerable.Range(0, BlocksPerBatch).Sum(Judge);
                Network.Backward();
            }

            Network.Step(rate((step + 0.5f) / steps));
        }

        return loss / Math.Max(1.0, (double)steps * batchesPerStep * Network.Places);
    }

    /// <summary>The network in the codec's 8 bits. Until there are examples, it is surveyed on noise.</summary>
    public ByteWeights[] Round(List<ExampleBlock> blocks)
    {
        using var arena = new Arena();
        LayerSurvey[] surveys = Network.Survey(arena, SurveyBatches, () =>
        {
            for (int input = 0; blocks.Count == 0 && input < Network.Places * Network.InputWidth; input++)
            {
                Network.Inputs[input] = random.NextSingle() - random.NextSingle();
            }

            Load(blocks);
        });
        return ByteWeights.Round(Network, surveys, 0, [.. Enumerable.Repeat(ExampleBlock.InputUnit, Network.Layers[0].InputCount)], InputKernel.Middle, Outlook.OutputUnit);
    }

    private void Load(List<ExampleBlock> blocks)
    {
        for (int item = 0; item < BlocksPerBatch && blocks.Count > 0; item++)
        {
            ExampleBlock block = blocks[random.Next(blocks.Count)];
            block.LoadInputs(Network.Inputs + (item * Kernel.Lanes * Network.InputWidth));
            block.Outcomes.CopyTo(new Span<float>(outcomes + (item * block.Outcomes.Length), block.Outcomes.Length));
        }
    }

    // The loss takes a row for each output, and the network has one for each coefficient.
    private float Judge(int item)
    {
        int width = Network.Last.OutputWidth;
        float* outputs = Network.Last.Outputs + (item * Kernel.Lanes * width), errors = Network.Last.Errors + (item * Kernel.Lanes * width), turned = rows;
        for (nint entry = 0; entry < Outlook.OutputCount * Kernel.Lanes; entry++)
        {
            turned[entry] = outputs[((entry & 15) * width) + (entry >> 4)];
        }

        float* outcome = outcomes + (item * ExampleBlock.Rows * Kernel.Lanes);
        Floats256 loss = codingLoss.Evaluate(turned, outcome) + codingLoss.Evaluate(turned + Floats256.Count, outcome + Floats256.Count);
        for (nint entry = 0; entry < Outlook.OutputCount * Kernel.Lanes; entry++)
        {
            errors[((entry & 15) * width) + (entry >> 4)] = turned[entry];
        }

        float* parts = (float*)&loss;
        return parts[0] + parts[1] + parts[2] + parts[3] + parts[4] + parts[5] + parts[6] + parts[7];
    }
}
