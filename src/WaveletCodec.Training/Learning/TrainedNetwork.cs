using System.Runtime.Intrinsics;
using WaveletCodec.Networks;

namespace WaveletCodec.Training.Learning;

/// <summary>A stack of layers, all but the last rectified. The last starts at zero, so an untrained network answers with its biases.</summary>
internal sealed unsafe class TrainedNetwork
{
    private const float Decay = 0.02f;

    private readonly TrainedLayer[] layers;

    /// <param name="arena">Where the matrices live.</param>
    /// <param name="widths">The count of inputs, and then of each layer's outputs.</param>
    /// <param name="taps">The same for every layer; just 0 for a perceptron.</param>
    /// <param name="places">How many outputs are made at once.</param>
    /// <param name="random">Draws the first weights.</param>
    public TrainedNetwork(Arena arena, int[] widths, int[] taps, int places, Random random)
    {
        int mostPlaces = places + (widths.Length * (taps[^1] + (2 * Matrix.RowGroup)));
        (Places, layers) = (places, [.. widths.Zip(widths[1..], (inputs, outputs) => new TrainedLayer(arena, inputs, outputs, taps, mostPlaces))]);
        Inputs = arena.Allocate<float>((long)mostPlaces * InputWidth);
        Array.ForEach(layers[..^1], layer => layer.Randomize(random, 0.7f));
    }

    public int Places { get; }

    public float* Inputs { get; }

    public int InputWidth => layers[0].InputWidth;

    public IReadOnlyList<TrainedLayer> Layers => layers;

    public TrainedLayer Last => layers[^1];

    /// <summary>A short rise and a straight fall to nothing.</summary>
    public static float Rate(float peak, long step, long steps) => peak * Math.Min(1, (step + 1) / 50f) * (1 - ((float)step / steps));

    /// <summary>Turns the codec's fixed-point inputs, a multiple of sixteen, into floats.</summary>
    public static void LoadInputs(ReadOnlySpan<short> inputs, float* target)
    {
        for (int input = 0; input < inputs.Length; input += Vector256<short>.Count)
        {
            (Vector512.ConvertToSingle(Vector512.WidenLower(Vector256.Create(inputs[input..]).ToVector512Unsafe())) * (1f / NetworkLayer.InputUnit)).Store(target + input);
        }
    }

    public void Forward()
    {
        for (int index = 0; index < layers.Length; index++)
        {
            layers[index].Forward(Source(index), PlacesOf(index), isHidden: index < layers.Length - 1);
        }
    }

    /// <summary>Watches each layer on some batches, which <paramref name="load"/> puts in the inputs.</summary>
    public LayerSurvey[] Survey(Arena arena, int batches, Action load)
    {
        LayerSurvey[] surveys = [.. layers.Select(layer => new LayerSurvey(arena, layer))];
        for (int batch = 0; batch < batches; batch++)
        {
            load();
            for (int index = 0; index < layers.Length; index++)
            {
                layers[index].Forward(Source(index), PlacesOf(index), isHidden: false);
                surveys[index].Add(Source(index), PlacesOf(index));
                layers[index].Rectify(0, PlacesOf(index));
            }
        }

        return surveys;
    }

    /// <summary>Adds to the gradients, once the last layer's errors are filled.</summary>
    public void Backward()
    {
        for (int index = layers.Length - 1; index >= 0; index--)
        {
            layers[index].Backward(Source(index), PlacesOf(index), index > 0 ? layers[index - 1] : null);
        }
    }

    public void Step(float rate)
    {
        foreach (TrainedLayer layer in layers)
        {
            layer.Biases.AdamStep(rate / 2);
            if (layer == Last)
            {
                layer.Weights.AdamStep(rate / 2);
            }
            else
            {
                layer.Weights.MuonStep(rate, Decay);
            }
        }
    }

    private float* Source(int index) => index == 0 ? Inputs : layers[index - 1].Outputs;

    private int PlacesOf(int index) => index == layers.Length - 1 ? Places : Integers.RoundUp(PlacesOf(index + 1) + layers[index + 1].Reach, Matrix.RowGroup);
}
