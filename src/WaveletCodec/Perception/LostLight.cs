using WaveletCodec.Color;
using WaveletCodec.Quantization;
using WaveletCodec.Transforms;

namespace WaveletCodec.Perception;

/// <summary>
/// Keeps a texture's brightness and colour when its fine detail is dropped. The eye averages light, and light grows faster than the
/// samples do, so smoothing darkens: stars dim, and thin red lines go dull. This foresees the energy that the two finest levels will
/// lose in each channel, and adds as much light to the coarser levels.
/// </summary>
internal sealed unsafe class LostLight(Arena arena, Overview overview, Coefficients source, StepSizes steps, VisualWeights weights, Region largest)
{
    private const int RowsAtOnce = 32;

    private readonly Plane energy = new(arena, largest.Width, 3);
    private readonly float* matrices = arena.Allocate<float>(Overview.Level * 3 * 18);

    // The light of a tile is transformed as if the tile were a whole image. Tiles come in at most four sizes.
    private readonly Dictionary<Region, Analyzer> analyzers = [];

    /// <summary>Changes the tile's coefficients in the source.</summary>
    public void GiveBack(StepMap map, Matrix3 axes)
    {
        PrepareMatrices(axes);
        Analyzer analyzer = AnalyzerFor(overview.Area with { X = 0, Y = 0 });
        analyzer.Rewind();
        for (int y = 0; y < overview.Area.Height; y += RowsAtOnce)
        {
            analyzer.Push(Math.Min(RowsAtOnce, overview.Area.Height - y), (row, channels) => MakeRow(map, row, channels));
        }

        Decomposition shape = source.Shape;
        for (int channel = 0; channel < overview.Channels; channel++)
        {
            Add(analyzer.Output.Lowpass(channel), source.Lowpass(channel), overview.Tile.Shrink(shape.Levels));
            for (int index = 3 * Overview.Level; index < 3 * shape.Levels; index++)
            {
                (int level, int band) = ((index / 3) + 1, index % 3);
                Add(analyzer.Output.Detail(level - Overview.Level, channel, band), source.Detail(level, channel, band), shape.Band(overview.Tile, level, band));
            }
        }
    }

    // One by one, since whole vectors would spill into another thread's tile.
    private static void Add(Plane light, Plane band, Region area)
    {
        for (int y = 0; y < area.Height; y++)
        {
            float* from = light.Row(y), to = band.At(area.X, area.Y + y);
            for (int x = 0; x < area.Width; x++)
            {
                to[x] += from[x];
            }
        }
    }

    private Analyzer AnalyzerFor(Region size)
    {
        if (!analyzers.TryGetValue(size, out Analyzer? analyzer))
        {
            Decomposition shape = source.Shape with { Image = size, Channels = overview.Channels, Levels = source.Shape.Levels - Overview.Level, NarrowLevels = 0 };
            analyzers[size] = analyzer = new Analyzer(arena, new Coefficients(arena, shape), new Workers(1), RowsAtOnce);
        }

        return analyzer;
    }

    // For each band, the matrix from coefficients to steps on the tile's axes, and then the one back.
    private float* Matrices(int level, int band) => matrices + (((3 * (level - 1)) + band) * 18);

    private void PrepareMatrices(Matrix3 axes)
    {
        Matrix3 inverse = axes.Inverse();
        for (int index = 0; index < Overview.Level * 3 * 9; index++)
        {
            (int level, int band, int entry) = ((index / 27) + 1, index / 9 % 3, index % 9);
            Matrices(level, band)[entry] = inverse[entry] / steps.Detail(level, entry / 3, band, 1);
            Matrices(level, band)[9 + entry] = axes[entry] * steps.Detail(level, entry % 3, band, 1);
        }
    }

    private void MakeRow(StepMap map, int y, Plane[] channels)
    {
        int width = overview.Area.Width;
        float* factors = map.Factors(2 * y, width, 1, -1);
        var lost = new RowTriple(energy.Row(0), energy.Row(1), energy.Row(2));
        energy.Clear();
        for (int band = 0; band < 3; band++)
        {
            Kernel.Run(new AddLostEnergy(overview.Detail(1, band, 2 * y), true, Matrices(1, band), factors, lost, width));
            Kernel.Run(new AddLostEnergy(overview.Detail(1, band, (2 * y) + 1), true, Matrices(1, band), factors, lost, width));
            Kernel.Run(new AddLostEnergy(overview.Detail(2, band, y), false, Matrices(2, band), factors, lost, width));
        }

        RowTriple means = overview.Row(y);
        for (int channel = 0; channel < channels.Length; channel++)
        {
            float* mean = channel == 0 ? means.First : channel == 1 ? means.Second : means.Third;
            Kernel.Run(new EnergyToLight(energy.Row(channel), mean, overview, weights, channels[channel].Row(0), width));
        }
    }

    /// <summary>Adds each channel's squares, less those of what a dead zone would leave. A band that is twice as wide goes by pairs.</summary>
    private readonly struct AddLostEnergy(RowTriple band, bool isPaired, float* matrices, float* factors, RowTriple lost, int count) : IKernel
    {
        [MethodImpl(Kernel.Hot)]
        public void Run<T>()
            where T : struct, IFloats<T>
        {
            for (nint x = 0; x < count; x += T.Count)
            {
                if (isPaired)
                {
                    var (evenRed, oddRed) = T.Split(T.Load(band.First + (2 * x)), T.Load(band.First + (2 * x) + T.Count));
                    var (evenGreen, oddGreen) = T.Split(T.Load(band.Second + (2 * x)), T.Load(band.Second + (2 * x) + T.Count));
                    var (evenBlue, oddBlue) = T.Split(T.Load(band.Third + (2 * x)), T.Load(band.Third + (2 * x) + T.Count));
                    Add(evenRed, evenGreen, evenBlue, x);
                    Add(oddRed, oddGreen, oddBlue, x);
                }
                else
                {
                    Add(T.Load(band.First + x), T.Load(band.Second + x), T.Load(band.Third + x), x);
                }
            }
        }

        // The chance that a value survives the quantizer rises from 0 at 0.45 of a step to 1 at 1.25.
        [MethodImpl(Kernel.Inline)]
        private static T Kept<T>(T value, T factor)
            where T : struct, IFloats<T> => value * PortableMath.Clamp<T>((T.Abs(value) * factor * 1.25f) - 0.5625f, 0f, 1f);

        [MethodImpl(Kernel.Inline)]
        private static T Dot<T>(float* row, T first, T second, T third)
            where T : struct, IFloats<T> => (first * row[0]) + (second * row[1]) + (third * row[2]);

        [MethodImpl(Kernel.Inline)]
        private static void Lose<T>(T exact, T kept, float* sum)
            where T : struct, IFloats<T> => (T.Load(sum) + ((exact - kept) * (exact + kept))).Store(sum);

        [MethodImpl(Kernel.Inline)]
        private void Add<T>(T red, T green, T blue, nint x)
            where T : struct, IFloats<T>
        {
            T factor = T.Load(factors + x), first = Kept(Dot(matrices, red, green, blue), factor);
            T second = Kept(Dot(matrices + 3, red, green, blue), factor), third = Kept(Dot(matrices + 6, red, green, blue), factor);
            Lose(red, Dot(matrices + 9, first, second, third), lost.First + x);
            Lose(green, Dot(matrices + 12, first, second, third), lost.Second + x);
            Lose(blue, Dot(matrices + 15, first, second, third), lost.Third + x);
        }
    }

    /// <summary>If light goes with a value to the power g, a variance v about a mean m adds as much as (g - 1) v / 2m more value would.</summary>
    private readonly struct EnergyToLight(float* energy, float* means, Overview overview, VisualWeights weights, float* light, int count) : IKernel
    {
        [MethodImpl(Kernel.Hot)]
        public void Run<T>()
            where T : struct, IFloats<T>
        {
            T scale = overview.Scale, grey = overview.Grey, gain = weights.LightGain * overview.Scale, knee = weights.LightKnee;
            for (nint x = 0; x < count; x += T.Count)
            {
                T mean = T.Max((T.Load(means + x) * scale) + grey, 0f), variance = T.Load(energy + x);

                // The cap is for a dark channel beside a bright edge, whose samples cannot swing as far down as they do up.
                T shift = variance * gain / (mean + knee), cap = mean / scale;
                PortableMath.Clamp(shift, 0f - cap, cap).Store(light + x);
            }
        }
    }
}
