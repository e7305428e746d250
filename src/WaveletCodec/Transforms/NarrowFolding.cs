namespace WaveletCodec.Transforms;

/// <summary>
/// The 6/10 bank on 16-bit integers (format, section 8). Its filters are symmetric about the middle of a pair, so they fold
/// into eight products on the sums and differences of the pairs around it.
/// </summary>
internal static unsafe class NarrowFolding
{
    // In 2^-15: the middle tap of each filter, and the half sums and half differences of its pairs of taps further out.
    private const short Long = 20154, LongSum = 1084, LongFarSum = 424, LongDifference = 3287, LongFarDifference = -195;
    private const short Short = 25837, ShortSum = -1333, ShortDifference = 2896;

    /// <summary>Takes ten lines, from four before a pair.</summary>
    [MethodImpl(Kernel.Inline)]
    public static (T Low, T High) Analyze<T>(short** lines, nint x)
        where T : struct, IShorts<T>
    {
        T farBefore0 = T.Load(lines[0] + x), farBefore1 = T.Load(lines[1] + x), farAfter0 = T.Load(lines[8] + x), farAfter1 = T.Load(lines[9] + x);
        T high = T.Product((farBefore1 - farBefore0).AddSaturated(farAfter1 - farAfter0), T.Of(LongFarSum))
            .AddProduct((farBefore0 - farAfter0).AddSaturated(farBefore1 - farAfter1), T.Of(LongFarDifference));
        T before0 = T.Load(lines[2] + x), before1 = T.Load(lines[3] + x), after0 = T.Load(lines[6] + x), after1 = T.Load(lines[7] + x);
        T sumBefore = before0.AddSaturated(before1), sumAfter = after0.AddSaturated(after1), riseBefore = before1 - before0, riseAfter = after1 - after0;
        T first = T.Load(lines[4] + x), second = T.Load(lines[5] + x);
        return (
            T.Product(first.AddSaturated(second), T.Of(Short)).AddProduct(sumBefore.AddSaturated(sumAfter), T.Of(ShortSum)).AddProduct(riseBefore - riseAfter, T.Of(ShortDifference)),
            high.AddProduct(second - first, T.Of(Long)).AddProduct(riseBefore.AddSaturated(riseAfter), T.Of(LongSum)).AddProduct(sumBefore - sumAfter, T.Of(LongDifference)));
    }

    /// <summary>Makes a pair from the five lowpass values around it and the three highpass ones.</summary>
    [MethodImpl(Kernel.Inline)]
    public static (T First, T Second) Synthesize<T>(T farBefore, T before, T low, T after, T farAfter, T highBefore, T high, T highAfter)
        where T : struct, IShorts<T>
    {
        T mean = T.Product(low, T.Of(Long)).AddProduct(before.AddSaturated(after), T.Of(LongSum))
            .AddProduct(farBefore.AddSaturated(farAfter), T.Of(LongFarSum)).AddProduct(highAfter - highBefore, T.Of(ShortDifference));
        T rise = T.Product(high, T.Of(Short)).AddProduct(highBefore.AddSaturated(highAfter), T.Of(ShortSum))
            .AddProduct(after - before, T.Of(LongDifference)).AddProduct(farAfter - farBefore, T.Of(LongFarDifference));
        return (mean - rise, mean.AddSaturated(rise));
    }
}

/// <summary>Filters ten lines into a lowpass and a highpass one. Down the columns they are rows, and along a row they are its halves, shifted.</summary>
internal readonly unsafe struct FoldLines(short** lines, short* low, short* high, int count) : IShortKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IShorts<T>
    {
        short** source = lines;
        short* first = low, second = high;
        for (nint x = 0, end = count; x < end; x += T.Count)
        {
            var (lowpass, highpass) = NarrowFolding.Analyze<T>(source, x);
            lowpass.Store(first + x);
            highpass.Store(second + x);
        }
    }
}

/// <summary>Makes a pair of rows from nine lines, which are lowpass and highpass in turns from four before the pair.</summary>
internal readonly unsafe struct UnfoldColumns(short** lines, short* upper, short* lower, int count) : IShortKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IShorts<T>
    {
        short* low0 = lines[0], low1 = lines[2], low2 = lines[4], low3 = lines[6], low4 = lines[8], high1 = lines[3], high2 = lines[5], high3 = lines[7];
        short* firstRow = upper, secondRow = lower;
        for (nint x = 0, end = count; x < end; x += T.Count)
        {
            var (first, second) = NarrowFolding.Synthesize(
                T.Load(low0 + x), T.Load(low1 + x), T.Load(low2 + x), T.Load(low3 + x), T.Load(low4 + x), T.Load(high1 + x), T.Load(high2 + x), T.Load(high3 + x));
            first.Store(firstRow + x);
            second.Store(secondRow + x);
        }
    }
}

/// <summary>Makes a row from its two halves, which go on for two values past both ends, and doubles it.</summary>
internal readonly unsafe struct UnfoldRow(short* lowpass, short* highpass, short* row, int pairs) : IShortKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IShorts<T>
    {
        short* target = row;
        for (short* low = lowpass, high = highpass, end = low + pairs; low < end; low += T.Count, high += T.Count, target += 2 * T.Count)
        {
            var (even, odd) = NarrowFolding.Synthesize(T.Load(low - 2), T.Load(low - 1), T.Load(low), T.Load(low + 1), T.Load(low + 2), T.Load(high - 1), T.Load(high), T.Load(high + 1));
            var (left, right) = T.Merge(even.AddSaturated(even), odd.AddSaturated(odd));
            left.Store(target);
            right.Store(target + T.Count);
        }
    }
}
