namespace WaveletCodec.Jpeg2000.Lifting;

/// <summary>The steps between a row of samples and what the wavelet works on (T.800, annex G): the level shift and both colour transforms.</summary>
internal static unsafe class ColorTransform
{
    /// <summary>Turns luma and two chromas into red, green and blue, all about zero. The results may be the sources.</summary>
    public static void Inverse(Triple source, Triple result, int count, bool isReversible)
    {
        if (isReversible)
        {
            InverseIntegers(source, result, count);
        }
        else
        {
            Kernel.Run(new InverseFloats(source, result, count));
        }
    }

    /// <summary>The same the other way, on floats. The reversible transform is exact on them.</summary>
    public static void Forward(Triple source, Triple result, int count, bool isReversible) => Kernel.Run(new ForwardFloats(source, result, count, isReversible));

    /// <summary>Rounds a row, moves it from zero to the middle of its range, and clamps it.</summary>
    public static void ToSamples(int* row, int* samples, int count, Jpeg2000Component format, bool isReversible)
    {
        if (isReversible)
        {
            ShiftIntegers(row, samples, count, format);
        }
        else
        {
            Kernel.Run(new ShiftFloats((float*)row, samples, count, format));
        }
    }

    /// <summary>Adds an offset to a row of floats, and stores them as the cells of either wavelet.</summary>
    public static void ToCells(float* row, int* cells, int count, float offset, bool isReversible) => Kernel.Run(new StoreCells(row, cells, count, offset, isReversible));

    [MethodImpl(Kernel.Hot)]
    private static void InverseIntegers(Triple source, Triple result, nint count)
    {
        for (nint x = 0; x < count; x += Vector<int>.Count)
        {
            Vector<int> blue = Vector.Load(source.Second + x), red = Vector.Load(source.Third + x), green = Vector.Load(source.First + x) - ((blue + red) >> 2);
            (red + green).Store(result.First + x);
            green.Store(result.Second + x);
            (blue + green).Store(result.Third + x);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void ShiftIntegers(int* row, int* samples, nint count, Jpeg2000Component format)
    {
        Vector<int> centre = new(format.Centre), least = new(format.MinValue), most = new(format.MaxValue);
        for (nint x = 0; x < count; x += Vector<int>.Count)
        {
            Vector.Min(Vector.Max(Vector.Load(row + x) + centre, least), most).Store(samples + x);
        }
    }

    private readonly struct InverseFloats(Triple source, Triple result, int count) : IKernel
    {
        [MethodImpl(Kernel.Hot)]
        public void Run<T>()
            where T : struct, IFloats<T>
        {
            var (from, to) = (source, result);
            for (nint x = 0, end = count; x < end; x += T.Count)
            {
                T luma = T.Load((float*)from.First + x), blue = T.Load((float*)from.Second + x), red = T.Load((float*)from.Third + x);
                (luma + (red * 1.402f)).Store((float*)to.First + x);
                (luma - (blue * 0.344136f) - (red * 0.714136f)).Store((float*)to.Second + x);
                (luma + (blue * 1.772f)).Store((float*)to.Third + x);
            }
        }
    }

    private readonly struct ForwardFloats(Triple source, Triple result, int count, bool isReversible) : IKernel
    {
        [MethodImpl(Kernel.Hot)]
        public void Run<T>()
            where T : struct, IFloats<T>
        {
            var (from, to, isExact) = (source, result, isReversible);
            for (nint x = 0, end = count; x < end; x += T.Count)
            {
                T red = T.Load((float*)from.First + x), green = T.Load((float*)from.Second + x), blue = T.Load((float*)from.Third + x);
                if (isExact)
                {
                    T.Floor((red + green + green + blue) * 0.25f).Store(to.First + x);
                    (blue - green).Store(to.Second + x);
                    (red - green).Store(to.Third + x);
                }
                else
                {
                    T luma = green + ((red - green) * 0.299f) + ((blue - green) * 0.114f);
                    luma.Store((float*)to.First + x);
                    ((blue - luma) * (1 / 1.772f)).Store((float*)to.Second + x);
                    ((red - luma) * (1 / 1.402f)).Store((float*)to.Third + x);
                }
            }
        }
    }

    private readonly struct ShiftFloats(float* row, int* samples, int count, Jpeg2000Component format) : IKernel
    {
        [MethodImpl(Kernel.Hot)]
        public void Run<T>()
            where T : struct, IFloats<T>
        {
            // Past 24 bits the largest sample is not a float, and the one below it has to do.
            T centre = format.Centre + 0.5f, least = (float)format.MinValue, most = (float)(format.MaxValue & (-1 << Math.Max(0, format.Depth - 24)));
            float* from = row;
            int* to = samples;
            for (nint x = 0, end = count; x < end; x += T.Count)
            {
                PortableMath.Clamp(T.Floor(T.Load(from + x) + centre), least, most).Store(to + x);
            }
        }
    }

    private readonly struct StoreCells(float* row, int* cells, int count, float offset, bool isReversible) : IKernel
    {
        [MethodImpl(Kernel.Hot)]
        public void Run<T>()
            where T : struct, IFloats<T>
        {
            for (nint x = 0; x < count; x += T.Count)
            {
                T value = T.Load(row + x) + offset;
                (isReversible ? T.NumberAsBits(value) : value).Store((float*)cells + x);
            }
        }
    }
}

/// <summary>A row of each of three components.</summary>
internal readonly unsafe struct Triple(int* first, int* second, int* third)
{
    public readonly int* First = first, Second = second, Third = third;

    public int* this[int index] => index == 0 ? First : index == 1 ? Second : Third;
}
