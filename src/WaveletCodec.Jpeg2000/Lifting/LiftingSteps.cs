using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Lifting;

/// <summary>
/// One of the standard's two wavelets, in one direction (T.800, F.3.8 and F.4.8). Steps alternate between the odd and the even samples,
/// and add to each something of its two neighbours. A row's cells hold integers for 5/3, and floats for 9/7.
/// </summary>
/// <remarks>The scaling of 9/7 is left out here, and made part of each subband's step.</remarks>
internal sealed unsafe class LiftingSteps
{
    private const double K = 1.230174104914001;

    private readonly float[] weights;
    private readonly bool isInverse;

    private LiftingSteps(bool isReversible, bool isInverse)
    {
        float[] forward = [-1.586134342059924f, -0.052980118572961f, 0.882911075530934f, 0.443506852043971f];
        weights = isInverse ? [-forward[3], -forward[2], -forward[1], -forward[0]] : forward;
        (IsReversible, this.isInverse, Count) = (isReversible, isInverse, isReversible ? 2 : 4);
    }

    public bool IsReversible { get; }

    public int Count { get; }

    /// <summary>1 if the first step changes the odd samples, 0 if the even ones.</summary>
    public int FirstParity => isInverse ? 0 : 1;

    private static LiftingSteps[] All { get; } = [new(false, false), new(false, true), new(true, false), new(true, true)];

    public static LiftingSteps Of(bool isReversible, bool isInverse) => All[(isReversible ? 2 : 0) + (isInverse ? 1 : 0)];

    /// <summary>What synthesis multiplies a 9/7 subband of an area by, before it lifts. A line of one sample is not filtered (F.3.7).</summary>
    public static double Scale(BandKind kind, Area area)
    {
        static double Along(bool isHighpass, int length) => length == 1 ? (isHighpass ? 0.5 : 1) : isHighpass ? 1 / K : K;
        return Along(kind is BandKind.HL or BandKind.HH, area.Width) * Along(kind >= BandKind.LH, area.Height);
    }

    /// <summary>Room for a row, with padding on both sides for the kernels.</summary>
    public static int* NewRow(Arena arena, long length) => arena.Allocate<int>(length + (4 * Kernel.Lanes)) + Kernel.Lanes;

    /// <summary>Applies a step to whole vectors. The result may be the samples themselves.</summary>
    public void Lift(int step, int* samples, int* before, int* after, int* result, int count)
    {
        if (!IsReversible)
        {
            Kernel.Run(new LiftFloats((float*)samples, (float*)before, (float*)after, weights[step], (float*)result, count));
        }
        else
        {
            LiftIntegers(samples, before, after, result, count, IsUpdate(step), IsUpdate(step) == isInverse);
        }
    }

    /// <summary>Applies each 9/7 step to its own row in one sweep: step s to the row s + 1 before the newest, which comes first.</summary>
    public void LiftCascade(ReadOnlySpan<nint> rows, int count) => Kernel.Run(new Cascade(rows, weights, count));

    /// <summary>One step for one sample.</summary>
    public int Lift(int step, int sample, int before, int after)
    {
        if (!IsReversible)
        {
            return BitConverter.SingleToInt32Bits(AsFloat(sample) + ((AsFloat(before) + AsFloat(after)) * weights[step]));
        }

        int change = IsUpdate(step) ? (before + after + 2) >> 2 : (before + after) >> 1;
        return IsUpdate(step) == isInverse ? sample - change : sample + change;
    }

    /// <summary>A line of one odd sample is doubled by 5/3 analysis. For 9/7 that is in <see cref="Scale"/>.</summary>
    public void ScaleLoneSamples(Span<int> samples)
    {
        foreach (ref int sample in IsReversible ? samples : [])
        {
            sample = isInverse ? sample >> 1 : sample << 1;
        }
    }

    /// <summary>Applies all steps along a row whose even and odd columns lie apart. The results may be the sources.</summary>
    /// <param name="source">The columns.</param>
    /// <param name="result">Takes the lifted columns.</param>
    /// <param name="left">The place of the row's first sample, whose parity says which half it is in.</param>
    /// <param name="length">The row's length, at least 2.</param>
    public void LiftRow(Halves source, Halves result, long left, int length)
    {
        for (int step = 0; step < Count; step++)
        {
            // Sample i of the half that starts the row lies between samples i - 1 and i of the other. Both ends are mirrored (F.3.7).
            int parity = (FirstParity + step) & 1, lead = parity == (left & 1) ? 1 : 0, count = (length + lead) / 2, others = length - count;
            int* samples = (step < 2 ? source : result)[parity], other = (step < 1 ? source : result)[1 - parity], target = result[parity];
            int first = Lift(step, samples[0], other[0], other[Math.Min(1 - lead, others - 1)]);
            int last = Lift(step, samples[count - 1], other[Math.Max(0, count - 1 - lead)], other[others - 1]);
            Lift(step, samples, other - lead, other - lead + 1, target, count);
            (target[0], target[count - 1]) = (first, last);
        }
    }

    private static float AsFloat(int cell) => BitConverter.Int32BitsToSingle(cell);

    [MethodImpl(Kernel.Hot)]
    private static void LiftIntegers(int* samples, int* before, int* after, int* result, nint count, bool isUpdate, bool subtracts)
    {
        Vector<int> negation = new(subtracts ? -1 : 0), two = new(2);
        for (nint x = 0; x < count; x += Vector<int>.Count)
        {
            Vector<int> sum = Vector.Load(before + x) + Vector.Load(after + x), change = isUpdate ? (sum + two) >> 2 : sum >> 1;
            (Vector.Load(samples + x) + (change ^ negation) - negation).Store(result + x);
        }
    }

    private bool IsUpdate(int step) => step == FirstParity;

    private readonly ref struct Cascade(ReadOnlySpan<nint> rows, float[] weights, int count) : IKernel
    {
        private readonly ReadOnlySpan<nint> rows = rows;

        [MethodImpl(Kernel.Hot)]
        public void Run<T>()
            where T : struct, IFloats<T>
        {
            float* newest = (float*)rows[0], first = (float*)rows[1], second = (float*)rows[2], third = (float*)rows[3], fourth = (float*)rows[4], oldest = (float*)rows[5];
            T alpha = weights[0], beta = weights[1], gamma = weights[2], delta = weights[3];
            for (nint x = 0, end = count; x < end; x += T.Count)
            {
                T two = T.Load(second + x), three = T.Load(third + x), four = T.Load(fourth + x), five = T.Load(oldest + x);
                T one = T.Load(first + x) + ((two + T.Load(newest + x)) * alpha);
                two += (three + one) * beta;
                three += (four + two) * gamma;
                one.Store(first + x);
                two.Store(second + x);
                three.Store(third + x);
                (four + ((five + three) * delta)).Store(fourth + x);
            }
        }
    }

    private readonly struct LiftFloats(float* samples, float* before, float* after, float weight, float* result, int count) : IKernel
    {
        [MethodImpl(Kernel.Hot)]
        public void Run<T>()
            where T : struct, IFloats<T>
        {
            float* centre = samples, first = before, second = after, target = result;
            T factor = weight;
            for (nint x = 0, end = count; x < end; x += T.Count)
            {
                (T.Load(centre + x) + ((T.Load(first + x) + T.Load(second + x)) * factor)).Store(target + x);
            }
        }
    }
}

/// <summary>A row's even and odd columns: its lowpass and highpass halves.</summary>
internal readonly unsafe struct Halves(int* even, int* odd)
{
    public int* this[long parity] => (parity & 1) == 0 ? even : odd;

    /// <summary>Joins the halves into a row that starts at a column.</summary>
    public void Merge(int* row, long left, int length) => Kernel.Run(new Interleave((float*)this[left], (float*)this[left + 1], (float*)row, length, merges: true));

    public void Split(int* row, long left, int length) => Kernel.Run(new Interleave((float*)this[left], (float*)this[left + 1], (float*)row, length, merges: false));

    // It only moves bits, so it serves integers too.
    private readonly struct Interleave(float* firsts, float* seconds, float* row, int length, bool merges) : IKernel
    {
        [MethodImpl(Kernel.Hot)]
        public void Run<T>()
            where T : struct, IFloats<T>
        {
            float* first = firsts, second = seconds, pairs = row;
            nint count = (length + 1) / 2;
            for (nint x = 0; merges && x < count; x += T.Count)
            {
                var (left, right) = T.Merge(T.Load(first + x), T.Load(second + x));
                left.Store(pairs + (2 * x));
                right.Store(pairs + (2 * x) + T.Count);
            }

            for (nint x = 0; !merges && x < count; x += T.Count)
            {
                var (left, right) = T.Split(T.Load(pairs + (2 * x)), T.Load(pairs + (2 * x) + T.Count));
                left.Store(first + x);
                right.Store(second + x);
            }
        }
    }
}
