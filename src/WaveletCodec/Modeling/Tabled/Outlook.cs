namespace WaveletCodec.Modeling.Tabled;

/// <summary>What a network's outputs say about each coefficient of a run (format, section 15).</summary>
internal readonly unsafe struct Outlook(Arena arena)
{
    /// <summary>The outputs, by row. The zero's value has one for each quantizer, and the outward shift one for each sign.</summary>
    public const int MeanOutput = 0, ScaleOutput = 1, ShapeOutput = 2, ZeroOutput = 3, OutwardOutput = 5, SecondScaleOutput = 7, OutputCount = 8;

    /// <summary>An output of this many is 1.</summary>
    public const int OutputUnit = 256;

    /// <summary>An output of 1 moves a result by this many steps.</summary>
    public const float CorrectionUnit = 0.25f;

    public const float LeastLogScale = -4, LargestLogScale = 20, LargestMean = 1 << 22;

    /// <summary>Classes of scale to the octave. Means below <see cref="FarMean"/> bins have classes by their root, and others by their fraction.</summary>
    public const float ScalesPerOctave = 8, MeansPerRoot = 10.5f, FarMean = 1.5f, NearMeans = 13, FarMeans = IndexTables.Means - NearMeans;

    private const int Stride = InputKernel.Stride;

    private readonly float* rows = arena.Allocate<float>(5 * Stride);

    public short* Outputs { get; } = arena.Allocate<short>(OutputCount * Stride);

    /// <summary>In steps. Indices are mirrored so that it is not negative.</summary>
    public float* Mean => rows;

    /// <summary>The base-2 logarithm of the distribution's scale under the first quantizer, in steps.</summary>
    public float* LogScale => rows + Stride;

    /// <summary>The number of the table. This and the next two wait for <see cref="Classify"/>.</summary>
    public float* Table => rows + (2 * Stride);

    /// <summary>The logarithm of how many indices share a bin.</summary>
    public float* Shift => rows + (3 * Stride);

    /// <summary>The first mirrored index of the middle bin.</summary>
    public float* Origin => rows + (4 * Stride);

    /// <summary>Two to a power, exactly so if that is whole, and on a straight line between.</summary>
    [MethodImpl(Kernel.Inline)]
    public static T RoughExp2<T>(T power)
        where T : struct, IFloats<T> => T.NumberAsBits((power + 127f) * (1 << 23));

    /// <summary>Reads the outputs, which are relative to the local scales. Those come from contexts that were halved <paramref name="coarseness"/> times.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Fill<T>(short* scales, int coarseness, int lanes)
        where T : struct, IFloats<T>
    {
        Outlook local = this;
        T perScale = (float)(1 << coarseness) / InputKernel.ScaleUnit;
        for (int lane = 0; lane < lanes; lane += T.Count)
        {
            T scale = T.Load(scales + lane) * perScale;
            PortableMath.Clamp<T>(local.Read<T>(MeanOutput, lane) * scale, -LargestMean, LargestMean).Store(local.Mean + lane);
            PortableMath.Clamp<T>(PortableMath.RoughLog2(scale) + local.Read<T>(ScaleOutput, lane), LeastLogScale, LargestLogScale).Store(local.LogScale + lane);
        }
    }

    /// <summary>Chooses the tables and bins. A half step is 0.5 for a coefficient of the second quantizer, and otherwise 0.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Classify<T>(float* halfSteps, int lanes)
        where T : struct, IFloats<T>
    {
        Outlook local = this;
        for (int lane = 0; lane < lanes; lane += T.Count)
        {
            T quantizer = T.Load(halfSteps + lane) * 2f, logScale = T.Load(local.LogScale + lane) + (local.Read<T>(SecondScaleOutput, lane) * quantizer);
            T eighths = T.Floor(PortableMath.Clamp<T>(logScale, LeastLogScale, LargestLogScale) * ScalesPerOctave);
            T shift = T.Max(T.Floor((eighths * (1 / ScalesPerOctave)) + 0.5f), 0f), scaleClass = eighths - ((T.Max(shift - 1f, 0f) + LeastLogScale) * ScalesPerOctave);
            T shapeClass = PortableMath.Clamp<T>(T.Floor(local.Read<T>(ShapeOutput, lane)), 0f, IndexTables.Shapes - 1f);
            T width = RoughExp2(shift), bins = T.Abs(T.Load(local.Mean + lane)) * RoughExp2(0f - shift), centre = T.IfLess(bins, FarMean, 0f, T.Floor(bins));
            T meanClass = T.Floor(T.IfLess(bins, FarMean, T.Sqrt(bins) * MeansPerRoot, T.Min((bins - centre) * FarMeans, FarMeans - 1) + NearMeans));
            ((((meanClass * IndexTables.Shapes) + shapeClass) * (2f * IndexTables.Scales)) + (scaleClass + scaleClass + quantizer)).Store(local.Table + lane);
            shift.Store(local.Shift + lane);
            ((centre * width) - T.Floor(width * 0.5f)).Store(local.Origin + lane);
        }
    }

    /// <summary>The bin of a mirrored index, counted from the middle one.</summary>
    [MethodImpl(Kernel.Inline)]
    public T Place<T>(T mirrored, int lane)
        where T : struct, IFloats<T> => T.Floor((mirrored - T.Load(Origin + lane)) * RoughExp2(0f - T.Load(Shift + lane)));

    /// <summary>Where a coefficient lies, on average, if a quantizer makes it zero.</summary>
    [MethodImpl(Kernel.Inline)]
    public T ZeroValue<T>(int quantizer, int lane)
        where T : struct, IFloats<T> => T.Load(Outputs + ((ZeroOutput + quantizer) * Stride) + lane) * (CorrectionUnit / OutputUnit);

    /// <summary>How much further from zero than its quantized value any other lies, given its sign.</summary>
    [MethodImpl(Kernel.Inline)]
    public T Outward<T>(T sign, int lane)
        where T : struct, IFloats<T> =>
        T.IfLess(sign, 0f, T.Load(Outputs + ((OutwardOutput + 1) * Stride) + lane), T.Load(Outputs + (OutwardOutput * Stride) + lane)) * (CorrectionUnit / OutputUnit);

    /// <summary>Keeps a correction within its cell, whatever a network makes of a picture unlike those it knows.</summary>
    [MethodImpl(Kernel.Inline)]
    public static T Limit<T>(T correction)
        where T : struct, IFloats<T> => PortableMath.Clamp<T>(correction, -0.375f, 0.375f);

    [MethodImpl(Kernel.Inline)]
    private T Read<T>(int output, int lane)
        where T : struct, IFloats<T> => T.Load(Outputs + (output * Stride) + lane) * (1f / OutputUnit);
}
