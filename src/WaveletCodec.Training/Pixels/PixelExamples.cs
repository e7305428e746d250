using System.Runtime.InteropServices;
using WaveletCodec.Coders.Predicted;
using WaveletCodec.Coders.Predicted.Prediction;
using WaveletCodec.Coders.Predicted.Symbols;

namespace WaveletCodec.Training.Pixels;

/// <summary>The examples for one network of a <see cref="PixelModel"/>: its inputs, and their outcomes.</summary>
internal sealed unsafe class PixelExamples(int inputCount)
{
    private const float Far = 1e3f;

    // Inputs are kept in the unit of a formula's terms, which is also what the trainer loads.
    private const int PerByte = WidthFormula.Unit / PixelNetwork.InputUnit;

    private readonly List<short> inputs = [];
    private readonly List<PixelOutcome> outcomes = [];

    public int Count => outcomes.Count;

    public Span<short> Inputs(int example) => CollectionsMarshal.AsSpan(inputs).Slice(example * inputCount, inputCount);

    public PixelOutcome Outcome(int example) => outcomes[example];

    /// <summary>Takes every so many places of a run that an encoder is about to code.</summary>
    public void Add(ChannelCoder coder, Diagonal run, int first, int every)
    {
        short* terms = Fence.Stack(stackalloc short[inputCount]);
        for (int lane = first; lane < run.Count; lane += every)
        {
            CollectionsMarshal.SetCount(inputs, inputs.Count + inputCount);
            Span<short> example = Inputs(Count);
            int row = run.First + lane;
            coder.Formula?.Describe(run.Index, row, terms);
            for (int input = 0; input < inputCount; input++)
            {
                example[input] = coder.Network is null ? terms[input] : (short)(coder.Network.Inputs[(input * PixelNetwork.Run) + lane] * PerByte);
            }

            float level = coder.Planes.Levels[run.Index][row], scale = coder.Planes.Scales[run.Index][row], predicted = coder.Predictions[row];
            float step = coder.Distributions.Step, origin = coder.Distributions[Part.Origin, lane], index = MathF.Floor(((level - origin) / step) + 0.5f);
            float low = index == 0 ? -Far : (origin + ((index - 0.5f) * step) - predicted) / scale;
            float high = index == coder.Distributions[Part.LastIndex, lane] ? Far : (origin + ((index + 0.5f) * step) - predicted) / scale;
            outcomes.Add(new(low, high, PortableMath.Log2(scale / step)));
        }
    }

    public void Clear()
    {
        inputs.Clear();
        outcomes.Clear();
    }
}
