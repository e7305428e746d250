namespace WaveletCodec.Coders.Predicted.Prediction;

/// <summary>
/// The fast model's stand-in for a <see cref="PixelNetwork"/>: the logarithm of the width is a weighted sum of a few logarithms,
/// the shape is fixed, and the linear prediction is the mean.
/// </summary>
internal sealed unsafe class WidthFormula
{
    /// <summary>What 1 counts as in its numbers, and in the terms that it <see cref="Describe"/>s.</summary>
    public const int Unit = 4096;

    private const float Octave = 1 << 23;

    private readonly ChannelPlanes[] planes;
    private readonly float* predictions, weights, logWidths;
    private readonly float step, bias;

    /// <param name="arena">Where its memory lives.</param>
    /// <param name="numbers">The shape, the bias, and a weight for each term.</param>
    /// <param name="planes">The channel's own, and then those before it.</param>
    /// <param name="predictions">Where the linear predictions of each diagonal will be, by row.</param>
    /// <param name="step">The channel's step.</param>
    public WidthFormula(Arena arena, short[] numbers, ChannelPlanes[] planes, float* predictions, int step)
    {
        (this.planes, this.step, Shape, bias) = (planes, step, (float)numbers[0] / Unit, (float)numbers[1] / Unit);
        this.predictions = predictions;
        weights = arena.Copy<float>([.. numbers[2..].Select(weight => weight / (Unit * Octave))]);
        logWidths = arena.Allocate<float>(PixelNetwork.Run);
    }

    /// <summary>What is done with each term.</summary>
    private interface ITermUse<T>
        where T : struct, IFloats<T>
    {
        T Add(T sum, int index, T term);
    }

    public float Shape { get; }

    public static int TermCount(int channelsBefore) => channelsBefore == 0 ? 3 : 4 + channelsBefore;

    /// <summary>Returns the logarithms of the widths, in steps.</summary>
    public float* Evaluate<T>(Diagonal run)
        where T : struct, IFloats<T>
    {
        Sum<T, Weigh<T>>(run, new(weights));
        return logWidths;
    }

    /// <summary>Gives the terms of a place as a network's inputs, for the trainer.</summary>
    public void Describe(int diagonal, int row, short* inputs) => Sum<OneFloat, Record>(new(diagonal, row, row + 1), new(inputs));

    [MethodImpl(Kernel.Inline)]
    private static T Size<T>(float* error)
        where T : struct, IFloats<T> => T.Abs(T.Load(error));

    // A float's bits are a rough logarithm, so each term is a difference of two.
    [MethodImpl(Kernel.Hot)]
    private void Sum<T, TUse>(Diagonal run, TUse use)
        where T : struct, IFloats<T>
        where TUse : struct, ITermUse<T>
    {
        (int index, int before) = (run.Index, planes.Length - 1);
        ChannelPlanes own = planes[0], near = planes[Math.Min(before, 1)], far = planes[before];
        float* scales = own.Scales[index], wide = own.WideScales[index], left = own.Levels[index, Offset.Left], above = own.Levels[index, Offset.Above];
        float* nearScales = near.Scales[index], nearErrors = near.Errors[index], nearRight = near.Errors[index, new(1, 0)], nearBelow = near.Errors[index, new(0, 1)];
        float* farScales = far.Scales[index], farErrors = far.Errors[index], predicted = predictions;
        float* widths = logWidths - run.First;
        T logStep = T.BitsAsNumber(step), least = step * 0.125f, start = bias;
        for (nint row = run.First; row < run.End; row += T.Count)
        {
            T logScale = T.BitsAsNumber(T.Load(scales + row)), mean = T.Load(predicted + row);
            T sum = use.Add(start + ((logScale - logStep) * (1 / Octave)), 0, T.Min(logScale - logStep, 2 * Octave));
            sum = use.Add(sum, 1, T.Min(T.BitsAsNumber(T.Load(wide + row)) - logScale, 3 * Octave));
            T relief = T.Abs(T.Load(left + row) - mean) + T.Abs(T.Load(above + row) - mean) + least;
            sum = use.Add(sum, 2, PortableMath.Clamp<T>(T.BitsAsNumber(relief) - logScale, -3 * Octave, 4 * Octave));
            if (before > 0)
            {
                T scale = T.Load(nearScales + row), error = Size<T>(nearErrors + row), logNear = T.BitsAsNumber(scale);
                T surprise = error + error + (Size<T>(nearRight + row) + Size<T>(nearBelow + row)) + (scale + scale);
                sum = use.Add(sum, 3, PortableMath.Clamp<T>(logNear - logScale, -2 * Octave, 3 * Octave));
                sum = use.Add(sum, 4, T.Min(T.BitsAsNumber(surprise) - logNear, 7 * Octave));
            }

            if (before > 1)
            {
                T scale = T.Load(farScales + row);
                sum = use.Add(sum, 5, T.Min(T.BitsAsNumber(Size<T>(farErrors + row) + scale) - T.BitsAsNumber(scale), 7 * Octave));
            }

            sum.Store(widths + row);
        }
    }

    private readonly struct Weigh<T>(float* weights) : ITermUse<T>
        where T : struct, IFloats<T>
    {
        [MethodImpl(Kernel.Inline)]
        public T Add(T sum, int index, T term) => sum + (term * weights[index]);
    }

    private readonly struct Record(short* inputs) : ITermUse<OneFloat>
    {
        public OneFloat Add(OneFloat sum, int index, OneFloat term)
        {
            (term * (Unit / Octave)).Store(inputs + index);
            return sum;
        }
    }
}
