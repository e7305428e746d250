namespace WaveletCodec.Networks;

/// <summary>
/// One layer of a network in 16-bit fixed point, run on many places at once. Inputs and weights count in 4096ths,
/// and sums in 512ths; a hidden layer's sums are rectified into inputs for the next.
/// </summary>
internal sealed unsafe class NetworkLayer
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
    public NetworkLayer(int inputs, int outputs, ReadOnlySpan<short> values)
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

    /// <summary>How networks are told the step, as if samples ran to 255, within the range that they were trained on.</summary>
    public static float StepInput(float relativeStep) => (Math.Clamp(PortableMath.RoughLog2<OneFloat>(relativeStep).Value, 2, 7) - 4) * 0.5f;

    [MethodImpl(Kernel.Inline)]
    public static T ClampInput<T>(T value)
        where T : struct, IFloats<T> => PortableMath.Clamp<T>(value, -short.MaxValue, short.MaxValue);

    /// <summary>A weight as a real number, or with an input of -1 a bias.</summary>
    public float Real(int input, int output) => this[input, output] / (float)(input < 0 ? SumUnit : InputUnit);

    /// <summary>Input <c>i</c> of place <c>p</c> is <c>source[offsets[i] + p]</c>, and output <c>o</c> goes to <c>destination[o * stride + p]</c>.</summary>
    public void Run(short* source, nint* offsets, short* destination, nint stride, int places, bool isHidden) =>
        Run(source, offsets, new AllInputs(Inputs), destination, stride, places, isHidden, Kernel.VectorBits);

    [MethodImpl(Kernel.Inline)]
    public void Run<TList>(short* source, nint* offsets, TList list, short* destination, nint stride, int places, bool isHidden, int vectorBits)
        where TList : struct, IInputList
    {
        if (vectorBits == 512)
        {
            Run<Shorts512, TList>(source, offsets, list, destination, stride, places, isHidden);
        }
        else if (vectorBits == 256)
        {
            Run<Shorts256, TList>(source, offsets, list, destination, stride, places, isHidden);
        }
        else if (vectorBits == 128)
        {
            Run<Shorts128, TList>(source, offsets, list, destination, stride, places, isHidden);
        }
        else
        {
            Run<OneShort, TList>(source, offsets, list, destination, stride, places, isHidden);
        }
    }

    private void Run<T, TList>(short* source, nint* offsets, TList list, short* destination, nint stride, int places, bool isHidden)
        where T : struct, IShorts<T>
        where TList : struct, IInputList
    {
        fixed (int* weights = Fence.Input<int>(packed))
        {
            var kernel = new LayerKernel<T, TList>(weights, offsets, Inputs, list, Outputs, stride, isHidden);
            int place = 0;
            for (; T.HasManyRegisters && place + T.Count < places; place += 2 * T.Count)
            {
                kernel.RunTwoVectors(source + place, destination + place);
            }

            for (; place < places; place += T.Count)
            {
                kernel.RunOneVector(source + place, destination + place);
            }
        }
    }
}
