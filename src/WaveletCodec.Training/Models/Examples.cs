using System.Runtime.InteropServices;
using WaveletCodec.Modeling.Learned;

namespace WaveletCodec.Training.Models;

/// <summary>What the encoder made of a coefficient.</summary>
internal readonly record struct Outcome(float Scale, float Exact, int Index, int Quantizer);

/// <summary>The examples for one network: its inputs, and their outcomes.</summary>
internal sealed unsafe class Examples(int inputCount)
{
    private readonly List<short> inputs = [];
    private readonly List<Outcome> outcomes = [];

    public int InputCount => inputCount;

    public int Count => outcomes.Count;

    public Span<short> Inputs(int example) => CollectionsMarshal.AsSpan(inputs).Slice(example * inputCount, inputCount);

    public Outcome Outcome(int example) => outcomes[example];

    public void Add(short* column, Outcome outcome)
    {
        for (int input = 0; input < inputCount; input++)
        {
            inputs.Add(column[input * FeatureKernel.Stride]);
        }

        outcomes.Add(outcome);
    }

    /// <summary>Takes other examples in, each at a random place, so that any stretch is a fair sample.</summary>
    public void ShuffleIn(Examples others, Random random)
    {
        for (int example = 0; example < others.Count; example++)
        {
            int place = random.Next(Count + 1);
            inputs.AddRange(others.Inputs(example));
            outcomes.Add(others.Outcome(example));
            Inputs(place).CopyTo(Inputs(Count - 1));
            others.Inputs(example).CopyTo(Inputs(place));
            (outcomes[^1], outcomes[place]) = (outcomes[place], outcomes[^1]);
        }
    }

    public void Clear()
    {
        inputs.Clear();
        outcomes.Clear();
    }
}
