namespace WaveletCodec.Transforms;

/// <summary>
/// The 9/7 bank as four lifting steps on 16-bit integers (Daubechies and Sweldens 1998; format, section 8). It needs a third of
/// the convolution's operations, on twice as many lanes. The steps leave out the bank's last scaling, so each band has its own scale.
/// </summary>
internal static class NarrowLifting
{
    // In 2^-15. The first weight is one less than this: -1.586.
    private const short First = -19206, Second = -1736, Third = 28931, Fourth = 14533;

    /// <summary>Updates a value from its two neighbours. The inverse takes the forward steps back, from the last to the first.</summary>
    [MethodImpl(Kernel.Inline)]
    public static T Step<T>(int step, bool isForward, T value, T before, T after)
        where T : struct, IShorts<T>
    {
        int index = isForward ? step : 3 - step, weight = index == 0 ? First : index == 1 ? Second : index == 2 ? Third : Fourth;
        T sum = before.AddSaturated(after), change = T.Product(sum, T.Of((short)(isForward ? weight : -weight)));
        return value.AddSaturated(index > 0 ? change : isForward ? change - sum : sum.AddProduct(sum, T.Of(-First)));
    }
}

/// <summary>Lifts down the columns, with all four steps in registers.</summary>
/// <param name="lines">Seven rows more than the outputs: from four before the first going forward, and from three before it going back.</param>
/// <param name="outputs">Two rows for each pair.</param>
/// <param name="pairs">How many pairs.</param>
/// <param name="count">How many columns.</param>
/// <param name="isForward">The direction.</param>
internal readonly unsafe struct LiftColumns(short** lines, short** outputs, int pairs, int count, bool isForward) : IShortKernel
{
    // These are more rows than a processor follows by itself.
    private const int Ahead = 96;

    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IShorts<T>
    {
        if (isForward)
        {
            Run<T>(lines, outputs, outputs + (2 * pairs), count, isForward: true);
        }
        else
        {
            Run<T>(lines, outputs, outputs + (2 * pairs), count, isForward: false);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Run<T>(short** lines, short** outputs, short** end, nint count, bool isForward)
        where T : struct, IShorts<T>
    {
        for (nint x = 0; x < count; x += T.Count)
        {
            // The latest value before any step, and after each of the first three.
            T upper = T.Load(lines[2] + x), middle = T.Load(lines[4] + x), plain = T.Load(lines[6] + x);
            T top = NarrowLifting.Step(0, isForward, T.Load(lines[1] + x), T.Load(lines[0] + x), upper);
            T centre = NarrowLifting.Step(0, isForward, T.Load(lines[3] + x), upper, middle);
            T first = NarrowLifting.Step(0, isForward, T.Load(lines[5] + x), middle, plain);
            T second = NarrowLifting.Step(1, isForward, middle, centre, first);
            T third = NarrowLifting.Step(2, isForward, centre, NarrowLifting.Step(1, isForward, upper, top, centre), second);
            for (short** line = lines + 7, output = outputs; output < end; line += 2, output += 2)
            {
                Kernel.Prefetch(line[0] + x + Ahead);
                Kernel.Prefetch(line[1] + x + Ahead);
                T nextPlain = T.Load(line[1] + x), nextFirst = NarrowLifting.Step(0, isForward, T.Load(line[0] + x), plain, nextPlain);
                T nextSecond = NarrowLifting.Step(1, isForward, plain, first, nextFirst), nextThird = NarrowLifting.Step(2, isForward, first, second, nextSecond);
                T fourth = NarrowLifting.Step(3, isForward, second, third, nextThird);
                (isForward ? fourth : third).Store(output[0] + x);
                (isForward ? nextThird : fourth).Store(output[1] + x);
                plain = nextPlain;
                first = nextFirst;
                second = nextSecond;
                third = nextThird;
            }
        }
    }
}

/// <summary>Lifts forward along a row in place. Its even and its odd values lie apart, and each goes on for two values past both ends.</summary>
internal readonly unsafe struct LiftRow(short* even, short* odd, int pairs) : IShortKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IShorts<T>
    {
        Pass<T>(0, odd, even);
        Pass<T>(1, even, odd - 1);
        Pass<T>(2, odd, even);
        Pass<T>(3, even, odd - 1);
    }

    // It starts a whole vector early, which keeps the stores aligned. What it makes out there never reaches the row.
    [MethodImpl(Kernel.Inline)]
    private void Pass<T>(int step, short* values, short* neighbours)
        where T : struct, IShorts<T>
    {
        for (nint x = -Math.Max(2, T.Count), end = pairs + 2; x < end; x += T.Count)
        {
            NarrowLifting.Step(step, isForward: true, T.Load(values + x), T.Load(neighbours + x), T.Load(neighbours + x + 1)).Store(values + x);
        }
    }
}

/// <summary>Deals a row's values out to its even and odd columns, and halves them.</summary>
internal readonly unsafe struct SplitNarrowRow(short* row, short* even, short* odd, int pairs) : IShortKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IShorts<T>
    {
        T half = T.Of(1 << 14);
        short* source = row, first = even, second = odd;
        for (nint x = 0, end = pairs; x < end; x += T.Count, source += 2 * T.Count)
        {
            var (left, right) = T.Split(T.Load(source), T.Load(source + T.Count));
            T.Product(left, half).Store(first + x);
            T.Product(right, half).Store(second + x);
        }
    }
}

/// <summary>Undoes <see cref="LiftRow"/> and <see cref="SplitNarrowRow"/> in one pass, with all four steps in registers.</summary>
internal readonly unsafe struct UnliftRow(short* even, short* odd, short* row, int pairs) : IShortKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IShorts<T>
    {
        // The first step runs two pairs ahead of the output, and the next two run one pair ahead. All start before the row.
        T first = default, second = default, third = default;
        short* target = row, low = even + 2, high = odd + 1;
        for (nint x = -Math.Max(3, T.Count), end = pairs; x < end; x += T.Count)
        {
            T plain = T.Load(high + x), nextFirst = NarrowLifting.Step(0, false, T.Load(low + x), plain, T.Load(high + x + 1)), firstBefore = T.Before(first, nextFirst);
            T nextSecond = NarrowLifting.Step(1, false, plain, firstBefore, nextFirst), secondBefore = T.Before(second, nextSecond);
            T nextThird = NarrowLifting.Step(2, false, firstBefore, secondBefore, nextSecond), thirdBefore = T.Before(third, nextThird);
            first = nextFirst;
            second = nextSecond;
            third = nextThird;
            if (x >= 0)
            {
                var (left, right) = T.Merge(thirdBefore, NarrowLifting.Step(3, false, secondBefore, thirdBefore, nextThird));
                left.AddSaturated(left).Store(target + (2 * x));
                right.AddSaturated(right).Store(target + (2 * x) + T.Count);
            }
        }
    }
}
