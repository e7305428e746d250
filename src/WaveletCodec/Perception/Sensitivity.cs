using WaveletCodec.Color;
using WaveletCodec.Metrics;
using WaveletCodec.Quantization;

namespace WaveletCodec.Perception;

/// <summary>
/// Fills a step map from how much an error shows at each place: by the slope of the cones' response there, over the variance around it,
/// as in SSIM. A cell takes the mean of that, so its calmest part decides, and a sky stays clean beside a roof.
/// </summary>
internal sealed unsafe class Sensitivity(Arena arena, Overview overview, VisualWeights weights, Region largest)
{
    // The lines of a row: lightness, its square, and the energy of the next finer level; then the slope, which is not blurred.
    private const int Blurred = 3, Lines = 4, CellShift = StepMap.CellShift - Overview.Level;

    // The sensitivity of a middling texture, which gets the file's own step.
    private const float Usual = 0.5f;

    private readonly Plane rows = new(arena, largest.Width, Lines * Window.Span), blurred = new(arena, largest.Width, Blurred), sums = new(arena, largest.Width, 1);

    public void Fill(StepMap map)
    {
        var (width, height) = (overview.Area.Width, overview.Area.Height);
        float** window = (float**)Fence.Stack(stackalloc nint[Window.Span]);
        sums.Clear();
        for (int y = 0, measured = 0; y < height; y++)
        {
            Checkpoint.Pass();
            for (; measured <= Math.Min(y + Window.Reach, height - 1); measured++)
            {
                Measure(measured, width);
            }

            // The tile repeats its edges.
            for (int index = 0; index < Window.Span; index++)
            {
                window[index] = Slot(Math.Clamp(y - Window.Reach + index, 0, height - 1));
            }

            Kernel.Run(new BlurDown(window, blurred.Row(0), Blurred, rows.Stride, width));
            for (int line = 0; line < Blurred; line++)
            {
                float* row = blurred.Row(line);
                new Span<float>(row - Window.Reach, Window.Reach).Fill(row[0]);
                new Span<float>(row + width, Window.Reach).Fill(row[width - 1]);
            }

            Kernel.Run(new AddSensitivity(blurred.Row(0), rows.Stride, Slot(y) + (Blurred * rows.Stride), weights, sums.Row(0), width));
            if ((y + 1) >> CellShift != y >> CellShift || y == height - 1)
            {
                FillCells(map, y >> CellShift, (y & ((1 << CellShift) - 1)) + 1, width);
            }
        }
    }

    private float* Slot(int y) => rows.Row(y % Window.Span * Lines);

    private void Measure(int y, int width)
    {
        float* energy = Slot(y) + (2 * rows.Stride);
        new Span<float>(energy, (int)rows.Stride - Kernel.Lanes).Clear();
        for (int band = 0; band < 3; band++)
        {
            Kernel.Run(new AddSquares(overview.Detail(Overview.Level, band, y, overview.Channels / 2), overview.Scale, energy, width));
        }

        Kernel.Run(new MeasureLightness(overview.Row(y), overview.Scale, overview.Grey, Slot(y), rows.Stride, width));
    }

    private void FillCells(StepMap map, int row, int lines, int width)
    {
        for (int column = 0; column < map.Width; column++)
        {
            ReadOnlySpan<float> cell = sums.Span(0)[(column << CellShift)..Math.Min((column + 1) << CellShift, width)];
            float total = 0;
            foreach (float sum in cell)
            {
                total += sum;
            }

            float octaves = -weights.Adaptation * PortableMath.Log2(total / (lines * cell.Length * Usual));
            map[column, row] = MathF.Round(Math.Clamp(octaves, -2, 2) * StepMap.PerOctave);
        }

        sums.Clear();
    }

    private readonly struct AddSquares(float* row, float scale, float* sums, int count) : IKernel
    {
        [MethodImpl(Kernel.Hot)]
        public void Run<T>()
            where T : struct, IFloats<T>
        {
            for (nint x = 0; x < count; x += T.Count)
            {
                T value = T.Load(row + x) * scale;
                (T.Load(sums + x) + (value * value)).Store(sums + x);
            }
        }
    }

    private readonly struct MeasureLightness(RowTriple colors, float scale, float grey, float* lines, nint stride, int count) : IKernel
    {
        [MethodImpl(Kernel.Hot)]
        public void Run<T>()
            where T : struct, IFloats<T>
        {
            for (nint x = 0; x < count; x += T.Count)
            {
                var (red, redSlope) = Light<T>(colors.First + x);
                var (green, greenSlope) = Light<T>(colors.Second + x);
                var (blue, blueSlope) = Light<T>(colors.Third + x);

                // One cone stands for both of those that give lightness.
                T lightness = Cones.Response(0, red, green, blue);
                lightness.Store(lines + x);
                (lightness * lightness).Store(lines + stride + x);
                (Cones.Mix(0, redSlope, greenSlope, blueSlope) * Cones.ResponseSlope(lightness)).Store(lines + (Blurred * stride) + x);
            }
        }

        [MethodImpl(Kernel.Inline)]
        private (T Light, T Slope) Light<T>(float* at)
            where T : struct, IFloats<T>
        {
            T value = PortableMath.Clamp<T>((T.Load(at) * scale) + grey, 0f, 1f), light = Cones.Light(value);
            return (light, Cones.LightSlope(value, light));
        }
    }

    private readonly struct AddSensitivity(float* blurred, nint stride, float* slopes, VisualWeights weights, float* sums, int count) : IKernel
    {
        [MethodImpl(Kernel.Hot)]
        public void Run<T>()
            where T : struct, IFloats<T>
        {
            T flat = Window.FlatVariance / 2 * weights.Masking, fineShare = weights.FineShare, unmasked = weights.Unmasked;
            T brightness = weights.Brightness, response = weights.Response;
            for (nint x = 0; x < count; x += T.Count)
            {
                T mean = Window.Along<T>(blurred + x), variance = T.Max(Window.Along<T>(blurred + stride + x) - (mean * mean), 0f);
                T calm = (flat / (flat + variance)) + (fineShare * flat / (flat + Window.Along<T>(blurred + (2 * stride) + x))) + unmasked;
                T octaves = (PortableMath.Log2(T.Load(slopes + x)) * response) + (mean * brightness);
                (T.Load(sums + x) + (calm * PortableMath.Exp2(PortableMath.Clamp<T>(octaves, -8f, 8f)))).Store(sums + x);
            }
        }
    }
}
