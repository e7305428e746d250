using WaveletCodec.Bands;
using WaveletCodec.Networks;

namespace WaveletCodec.Modeling.Tabled;

/// <summary>Runs a model on the coefficients of a run, and notes what became of them for the runs that follow.</summary>
internal sealed unsafe class RunPredictor
{
    private const int Stride = InputKernel.Stride;

    private readonly Arena arena;
    private readonly TabledModel model;
    private readonly float relativeStep;
    private readonly Dictionary<Band, InputKernel[]> kernelsByBand = [];
    private readonly nint* rowOffsets;
    private readonly short* hidden, scratch;
    private readonly int widest;
    private InputKernel[] kernels = [];
    private short* values;
    private nint kindStride;

    /// <param name="arena">Where the scratch memory lives.</param>
    /// <param name="model">The networks.</param>
    /// <param name="relativeStep">The file's step, as if samples ran to 255.</param>
    public RunPredictor(Arena arena, TabledModel model, float relativeStep)
    {
        (this.arena, this.model, this.relativeStep, Outlook) = (arena, model, relativeStep, new Outlook(arena));
        widest = model.Networks.Max(network => network.Max(layer => layer.Pairs));
        rowOffsets = arena.Copy<nint>([.. Enumerable.Range(0, widest).Select(row => (nint)row * Stride)]);
        Inputs = arena.Allocate<short>(widest * Stride);
        Scales = arena.Allocate<short>(Stride);
        hidden = arena.Allocate<short>(2 * widest * Stride);
        scratch = arena.Allocate<short>(InputKernel.ScratchRows * Stride);
    }

    public Outlook Outlook { get; }

    /// <summary>The latest run's inputs, a row for each pair.</summary>
    public short* Inputs { get; }

    public short* Scales { get; }

    /// <summary>How often the current band's contexts are halved, to fit 16 bits.</summary>
    public int Coarseness { get; private set; }

    public void Begin(Band band, ContextPlanes planes, int coarseness)
    {
        if (!kernelsByBand.TryGetValue(band, out var known))
        {
            kernelsByBand[band] = known = [Create(0), Create(1)];
        }

        (kernels, kindStride, Coarseness) = (known, planes.KindStride, coarseness);
        values = planes.Values(band);

        InputKernel Create(int parity)
        {
            var surroundings = Surroundings.Of(band.Channel, band.Index, parity, model.IsWide);
            ArgumentOutOfRangeException.ThrowIfNotEqual(surroundings.Count, 2 * model.Network(band, parity)[0].Pairs);
            return new(arena, surroundings, planes, band, parity, relativeStep);
        }
    }

    public void Predict<T>(Band band, Run run)
        where T : struct, IFloats<T>
    {
        kernels[run.Parity].Compute<T>(values + band.Planes.Offset(run.Parity, run.Y), run, scratch, Inputs, Scales);
        ByteLayer[] network = model.Network(band, run.Parity);
        short* source = Inputs;
        for (int layer = 0; layer < network.Length; layer++)
        {
            bool isHidden = layer < network.Length - 1;
            short* destination = isHidden ? hidden + (layer % 2 * widest * Stride) : Outlook.Outputs;
            network[layer].Run(source, rowOffsets, new AllInputs(network[layer].Pairs), destination, Stride, run.Lanes, isHidden, T.Count == 1 ? 0 : 32 * T.Count);
            source = destination;
        }

        Outlook.Fill<T>(Scales, Coarseness, run.Lanes);
    }

    /// <summary>Makes the latest run's quantized values, lane by lane, part of the context.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Remember<T>(Band band, Run run, float* quantized)
        where T : struct, IFloats<T>
    {
        short* row = values + band.Planes.Offset(run.Parity, run.Y);
        Outlook outlook = Outlook;
        nint toNext = kindStride;
        T unit = (float)ContextPlanes.Unit / (1 << Coarseness), twoUnits = unit + unit;
        for (int lane = 0; lane < run.Lanes; lane += T.Count)
        {
            short* place = row + run.Place(lane);
            T value = T.Load(quantized + lane);
            ContextPlanes.Put(value * unit, place);
            ContextPlanes.Put((value - T.Load(outlook.Mean + lane)) * unit, place + toNext);
            T.Min(Outlook.RoughExp2(T.Load(outlook.LogScale + lane)) * twoUnits, short.MaxValue).Store(place + (2 * toNext));
        }

        // Lanes past the band's edge must stay zero.
        for (int lane = band.Count(run.Blocks, run.Parity); lane < run.Lanes; lane++)
        {
            short* place = row + run.Place(lane);
            place[0] = place[toNext] = place[2 * toNext] = 0;
        }
    }
}
