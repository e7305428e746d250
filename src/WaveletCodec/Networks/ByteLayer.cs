using System.Runtime.InteropServices;

namespace WaveletCodec.Networks;

/// <summary>
/// One layer of a network with 8-bit inputs and weights, run on many places at once (format, section 15). Inputs lie in pairs, so one
/// instruction makes two products in each lane. Every output has a gain of its own, which lets its weights use their whole range.
/// </summary>
internal sealed unsafe class ByteLayer
{
    /// <summary>Outputs are made this many at a time, one register each.</summary>
    public const int OutputGroup = NetworkLayer.OutputGroup;

    // For each group of outputs: its biases, its weights for each pair of inputs, and its gains.
    private readonly int[] packed;

    /// <param name="inputs">How many inputs there are, an even count.</param>
    /// <param name="biases">One for each output. There is a multiple of <see cref="OutputGroup"/> of those.</param>
    /// <param name="gains">What each output's sum is multiplied by, in 32768ths.</param>
    /// <param name="weights">For each input its weight in each output, none beyond <see cref="PairWeights.Largest"/>.</param>
    public ByteLayer(int inputs, ReadOnlySpan<short> biases, ReadOnlySpan<short> gains, ReadOnlySpan<sbyte> weights)
    {
        (Pairs, Outputs) = (inputs / 2, biases.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(Outputs % OutputGroup, 0);
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, 2 * Pairs * Outputs);
        if (weights.ContainsAnyExceptInRange<sbyte>(-PairWeights.Largest, PairWeights.Largest) || gains.Contains(short.MinValue))
        {
            throw new ArgumentException("A weight or a gain is so large that processors would disagree on the sums.");
        }

        packed = new int[(Pairs + 2) * Outputs];
        for (int output = 0; output < Outputs; output++)
        {
            Span<int> column = packed.AsSpan((output / OutputGroup * (Pairs + 2) * OutputGroup) + (output % OutputGroup));
            (column[0], column[(Pairs + 1) * OutputGroup]) = ((ushort)biases[output] * 0x10001, (ushort)gains[output] * 0x10001);
            for (int pair = 0; pair < Pairs; pair++)
            {
                column[(pair + 1) * OutputGroup] = PairWeights.Pack(weights[(2 * pair * Outputs) + output], weights[(((2 * pair) + 1) * Outputs) + output]);
            }
        }
    }

    /// <summary>How many pairs of inputs there are.</summary>
    public int Pairs { get; }

    public int Outputs { get; }

    /// <summary>Reads the counts of inputs and outputs, the biases and the gains as 16-bit numbers, and then the weights as bytes.</summary>
    public static ByteLayer Read(BinaryReader file)
    {
        int inputs = file.ReadInt16(), outputs = file.ReadInt16();
        short[] numbers = WeightsFile.ReadNumbers(file.BaseStream, 2 * outputs);
        return new(inputs, numbers.AsSpan(0, outputs), numbers.AsSpan(outputs), MemoryMarshal.Cast<byte, sbyte>(file.ReadBytes(inputs * outputs)));
    }

    /// <summary>
    /// Pair <c>i</c> of place <c>p</c> is <c>source[offsets[i] + p]</c>, and row <c>r</c> of the result starts at <c>destination[r * stride]</c>.
    /// A hidden layer's rows are pairs of outputs, clamped to bytes; the last layer has a row for each output.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public void Run<TList>(short* source, nint* offsets, TList list, short* destination, nint stride, int places, bool isHidden, int vectorBits)
        where TList : struct, IInputList
    {
        if (vectorBits == 512 && places > Shorts256.Count)
        {
            Run<Shorts512, TList>(source, offsets, list, destination, stride, places, isHidden);
        }
        else if (vectorBits >= 256)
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

    [MethodImpl(Kernel.Inline)]
    private static short* Store<T>(T first, T second, T third, T fourth, int* gains, short* destination, nint stride, bool isHidden)
        where T : struct, IShorts<T>
    {
        (first, second) = (T.Product(first, T.Repeat(gains)), T.Product(second, T.Repeat(gains + 1)));
        (third, fourth) = (T.Product(third, T.Repeat(gains + 2)), T.Product(fourth, T.Repeat(gains + 3)));
        if (isHidden)
        {
            T.Pair(first, second).Store(destination);
            T.Pair(third, fourth).Store(destination + stride);
            return destination + (2 * stride);
        }

        first.Store(destination);
        second.Store(destination + stride);
        third.Store(destination + (2 * stride));
        fourth.Store(destination + (3 * stride));
        return destination + (4 * stride);
    }

    // Each sum is a local of its own, which is what keeps it in a register.
    [MethodImpl(Kernel.Inline)]
    private static void RunOneVector<T, TList>(short* source, nint* offsets, TList list, int* biases, int* gains, short* destination, nint stride, bool isHidden)
        where T : struct, IShorts<T>
        where TList : struct, IInputList
    {
        T sum0 = T.Repeat(biases), sum1 = T.Repeat(biases + 1), sum2 = T.Repeat(biases + 2), sum3 = T.Repeat(biases + 3);
        T sum4 = T.Repeat(biases + 4), sum5 = T.Repeat(biases + 5), sum6 = T.Repeat(biases + 6), sum7 = T.Repeat(biases + 7);
        for (nint item = 0; item < list.Count; item++)
        {
            nint pair = list[item];
            int* weight = biases + OutputGroup + (pair * OutputGroup);
            T pairs = T.Load(source + offsets[pair]);
            sum0 = sum0.AddPairs(pairs, weight);
            sum1 = sum1.AddPairs(pairs, weight + 1);
            sum2 = sum2.AddPairs(pairs, weight + 2);
            sum3 = sum3.AddPairs(pairs, weight + 3);
            sum4 = sum4.AddPairs(pairs, weight + 4);
            sum5 = sum5.AddPairs(pairs, weight + 5);
            sum6 = sum6.AddPairs(pairs, weight + 6);
            sum7 = sum7.AddPairs(pairs, weight + 7);
        }

        Store(sum4, sum5, sum6, sum7, gains + 4, Store(sum0, sum1, sum2, sum3, gains, destination, stride, isHidden), stride, isHidden);
    }

    // Half of a group's outputs, for two vectors of places that share the loads of the weights. Returns the row of the next output.
    [MethodImpl(Kernel.Inline)]
    private static short* RunTwoVectors<T, TList>(short* source, nint* offsets, TList list, int* biases, int* gains, short* destination, nint stride, bool isHidden)
        where T : struct, IShorts<T>
        where TList : struct, IInputList
    {
        T left0 = T.Repeat(biases), left1 = T.Repeat(biases + 1), left2 = T.Repeat(biases + 2), left3 = T.Repeat(biases + 3);
        T right0 = left0, right1 = left1, right2 = left2, right3 = left3;
        for (nint item = 0; item < list.Count; item++)
        {
            nint pair = list[item];
            int* weight = biases + OutputGroup + (pair * OutputGroup);
            short* input = source + offsets[pair];
            T left = T.Load(input), right = T.Load(input + T.Count);
            left0 = left0.AddPairs(left, weight);
            right0 = right0.AddPairs(right, weight);
            left1 = left1.AddPairs(left, weight + 1);
            right1 = right1.AddPairs(right, weight + 1);
            left2 = left2.AddPairs(left, weight + 2);
            right2 = right2.AddPairs(right, weight + 2);
            left3 = left3.AddPairs(left, weight + 3);
            right3 = right3.AddPairs(right, weight + 3);
        }

        Store(right0, right1, right2, right3, gains, destination + T.Count, stride, isHidden);
        return Store(left0, left1, left2, left3, gains, destination, stride, isHidden);
    }

    // A group's weights stay in the first cache for all places.
    [MethodImpl(Kernel.Hot)]
    private void Run<T, TList>(short* source, nint* offsets, TList list, short* destination, nint stride, int places, bool isHidden)
        where T : struct, IShorts<T>
        where TList : struct, IInputList
    {
        fixed (int* all = Fence.Input<int>(packed))
        {
            for (int* biases = all, end = all + packed.Length; biases < end; destination += (isHidden ? OutputGroup / 2 : OutputGroup) * stride)
            {
                int* gains = biases + ((Pairs + 1) * OutputGroup);
                nint place = 0;
                for (; place + T.Count < places; place += 2 * T.Count)
                {
                    short* row = RunTwoVectors<T, TList>(source + place, offsets, list, biases, gains, destination + place, stride, isHidden);
                    RunTwoVectors<T, TList>(source + place, offsets, list, biases + 4, gains + 4, row, stride, isHidden);
                }

                if (place < places)
                {
                    RunOneVector<T, TList>(source + place, offsets, list, biases, gains, destination + place, stride, isHidden);
                }

                biases = gains + OutputGroup;
            }
        }
    }
}
