namespace WaveletCodec.Modeling.Learned;

/// <summary>
/// One layer of a network in 16-bit fixed point, run on many places at once. Inputs and weights count in 4096ths,
/// and sums in 512ths; a hidden layer's sums are rectified into inputs for the next.
/// </summary>
internal sealed unsafe class Layer
{
    public const int InputUnit = 4096, SumUnit = 512;

    /// <summary>Outputs are made this many at a time, one register each.</summary>
    public const int OutputGroup = 8;

    /// <summary>Counts of places are rounded up to this.</summary>
    public const int Lanes = 32;

    // For each group of outputs: its biases, and then its weights for each input. Each is stored twice over.
    private readonly int[] packed;

    /// <param name="inputs">How many inputs there are.</param>
    /// <param name="outputs">How many outputs there are, a multiple of <see cref="OutputGroup"/>.</param>
    /// <param name="values">The biases, and then for each input its weight in each output.</param>
    public Layer(int inputs, int outputs, ReadOnlySpan<short> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(outputs % OutputGroup, 0);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, (inputs + 1) * outputs);
        (Inputs, Outputs, packed) = (inputs, outputs, new int[values.Length]);
        for (int group = 0, next = 0; group < outputs; group += OutputGroup)
        {
            for (int row = 0; row <= inputs; row++)
            {
                foreach (short value in values.Slice((row * outputs) + group, OutputGroup))
                {
                    packed[next++] = (ushort)value * 0x10001;
                }
            }
        }
    }

    public int Inputs { get; }

    public int Outputs { get; }

    /// <summary>A weight, or with an input of -1 a bias.</summary>
    public short this[int input, int output] => (short)packed[(((output / OutputGroup * (Inputs + 1)) + input + 1) * OutputGroup) + (output % OutputGroup)];

    [MethodImpl(Kernel.Inline)]
    public static T ClampInput<T>(T value)
        where T : struct, IFloats<T> => PortableMath.Clamp<T>(value, -short.MaxValue, short.MaxValue);

    /// <summary>Input <c>i</c> of place <c>p</c> is <c>source[offsets[i] + p]</c>, and output <c>o</c> goes to <c>target[o * stride + p]</c>.</summary>
    public void Run(short* source, nint* offsets, short* target, nint stride, int places, bool isHidden) =>
        Run(source, offsets, target, stride, places, isHidden, Kernel.VectorBits);

    [MethodImpl(Kernel.Inline)]
    public void Run(short* source, nint* offsets, short* target, nint stride, int places, bool isHidden, int vectorBits)
    {
        if (vectorBits == 512)
        {
            Run<Shorts512>(source, offsets, target, stride, places, isHidden);
        }
        else if (vectorBits == 256)
        {
            Run<Shorts256>(source, offsets, target, stride, places, isHidden);
        }
        else if (vectorBits == 128)
        {
            Run<Shorts128>(source, offsets, target, stride, places, isHidden);
        }
        else
        {
            Run<OneShort>(source, offsets, target, stride, places, isHidden);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Store<T>(T sum, short* target, bool isHidden)
        where T : struct, IShorts<T> => (isHidden ? sum.Rectify() : sum).Store(target);

    [MethodImpl(Kernel.Hot)]
    private void Run<T>(short* source, nint* offsets, short* target, nint stride, int places, bool isHidden)
        where T : struct, IShorts<T>
    {
        nint* end = offsets + Inputs;
        fixed (int* first = packed)
        {
            for (nint place = 0; place < places; place += T.Count)
            {
                int* weights = first;
                short* input = source + place, output = target + place;
                for (int group = 0; group < Outputs; group += OutputGroup, output += OutputGroup * stride)
                {
                    T sum0 = T.Repeat(weights), sum1 = T.Repeat(weights + 1), sum2 = T.Repeat(weights + 2), sum3 = T.Repeat(weights + 3);
                    T sum4 = T.Repeat(weights + 4), sum5 = T.Repeat(weights + 5), sum6 = T.Repeat(weights + 6), sum7 = T.Repeat(weights + 7);
                    weights += OutputGroup;
                    for (nint* offset = offsets; offset < end; offset++, weights += OutputGroup)
                    {
                        T value = T.Load(input + *offset);
                        sum0 = sum0.AddProduct(value, T.Repeat(weights));
                        sum1 = sum1.AddProduct(value, T.Repeat(weights + 1));
                        sum2 = sum2.AddProduct(value, T.Repeat(weights + 2));
                        sum3 = sum3.AddProduct(value, T.Repeat(weights + 3));
                        sum4 = sum4.AddProduct(value, T.Repeat(weights + 4));
                        sum5 = sum5.AddProduct(value, T.Repeat(weights + 5));
                        sum6 = sum6.AddProduct(value, T.Repeat(weights + 6));
                        sum7 = sum7.AddProduct(value, T.Repeat(weights + 7));
                    }

                    Store(sum0, output, isHidden);
                    Store(sum1, output + stride, isHidden);
                    Store(sum2, output + (2 * stride), isHidden);
                    Store(sum3, output + (3 * stride), isHidden);
                    Store(sum4, output + (4 * stride), isHidden);
                    Store(sum5, output + (5 * stride), isHidden);
                    Store(sum6, output + (6 * stride), isHidden);
                    Store(sum7, output + (7 * stride), isHidden);
                }
            }
        }
    }
}
