using WaveletCodec.Bands;
using WaveletCodec.Networks;

namespace WaveletCodec.Modeling.Format1;

/// <summary>Runs a model on the coefficients of a run: features, then layers, then their meaning.</summary>
internal sealed unsafe class Predictor
{
    private const int Stride = FeatureKernel.Stride;

    private readonly Arena arena;
    private readonly LearnedModel model;
    private readonly float stepInput;
    private readonly Dictionary<Band, FeatureKernel[]> kernelsByBand = [];
    private readonly nint* rowOffsets;
    private readonly short* inputs, hidden;
    private readonly float* scales;
    private readonly int widest;
    private FeatureKernel[] kernels = [];
    private float* quantized;

    /// <param name="arena">Where the scratch memory lives.</param>
    /// <param name="model">The networks.</param>
    /// <param name="relativeStep">The file's step, as if samples ran to 255.</param>
    public Predictor(Arena arena, LearnedModel model, float relativeStep)
    {
        (this.arena, this.model, Prediction) = (arena, model, new Prediction(arena));
        stepInput = NetworkLayer.StepInput(relativeStep);
        widest = model.Networks.SelectMany(network => network).Max(layer => Math.Max(layer.Inputs, layer.Outputs));
        rowOffsets = arena.Copy<nint>([.. Enumerable.Range(0, widest).Select(row => (nint)row * Stride)]);
        inputs = arena.Allocate<short>(widest * Stride);
        hidden = arena.Allocate<short>(2 * widest * Stride);
        scales = arena.Allocate<float>(Stride);
    }

    public Prediction Prediction { get; }

    public void Begin(Band band)
    {
        if (!kernelsByBand.TryGetValue(band, out var known))
        {
            kernelsByBand[band] = known = [Create(0), Create(1)];
        }

        kernels = known;
        quantized = band.Quantized;

        FeatureKernel Create(int parity)
        {
            var features = FeatureSet.Of(band.Channel, band.Index, parity, model.IsRich);
            ArgumentOutOfRangeException.ThrowIfNotEqual(features.Count, model.Networks[LearnedModel.NetworkIndex(band.Channel, band.Index, parity)][0].Inputs);
            return new(arena, features, band, parity, stepInput);
        }
    }

    public void Predict<T>(Band band, Run run)
        where T : struct, IFloats<T>
    {
        kernels[run.Parity].Compute<T>(quantized + band.Planes.Offset(run.Parity, run.Y), band, run, inputs, scales);
        NetworkLayer[] network = model.Networks[LearnedModel.NetworkIndex(band.Channel, band.Index, run.Parity)];
        short* source = inputs;
        for (int layer = 0; layer < network.Length; layer++)
        {
            short* destination = hidden + (layer % 2 * widest * Stride);
            network[layer].Run(source, rowOffsets, destination, Stride, run.Lanes, isHidden: layer < network.Length - 1);
            source = destination;
        }

        Prediction.Fill<T>(source, scales, run.Lanes);
    }
}
