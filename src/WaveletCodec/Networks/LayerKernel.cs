namespace WaveletCodec.Networks;

/// <summary>The inner loops of a <see cref="NetworkLayer"/>. Each sum is a local of its own, which is what keeps it in a register.</summary>
internal readonly unsafe struct LayerKernel<T, TList>(int* weights, nint* offsets, int inputs, TList listed, int outputs, nint stride, bool isHidden)
    where T : struct, IShorts<T>
    where TList : struct, IInputList
{
    private const int Group = NetworkLayer.OutputGroup;

    [MethodImpl(Kernel.Hot)]
    public void RunOneVector(short* source, short* destination)
    {
        TList list = listed;
        nint* offsetOf = offsets;
        int* biases = weights;
        for (int group = 0; group < outputs; group += Group, destination += Group * stride, biases += (inputs + 1) * Group)
        {
            T sum0 = T.Repeat(biases), sum1 = T.Repeat(biases + 1), sum2 = T.Repeat(biases + 2), sum3 = T.Repeat(biases + 3);
            T sum4 = T.Repeat(biases + 4), sum5 = T.Repeat(biases + 5), sum6 = T.Repeat(biases + 6), sum7 = T.Repeat(biases + 7);
            for (nint item = 0; item < list.Count; item++)
            {
                nint input = list[item];
                int* weight = biases + Group + (input * Group);
                short* place = source + offsetOf[input];
                T value = T.Load(place);
                sum0 = sum0.AddProduct(value, T.Repeat(weight));
                sum1 = sum1.AddProduct(value, T.Repeat(weight + 1));
                sum2 = sum2.AddProduct(value, T.Repeat(weight + 2));
                sum3 = sum3.AddProduct(value, T.Repeat(weight + 3));
                sum4 = sum4.AddProduct(value, T.Repeat(weight + 4));
                sum5 = sum5.AddProduct(value, T.Repeat(weight + 5));
                sum6 = sum6.AddProduct(value, T.Repeat(weight + 6));
                sum7 = sum7.AddProduct(value, T.Repeat(weight + 7));
            }

            Store(destination, sum0, sum1, sum2, sum3);
            Store(destination + (4 * stride), sum4, sum5, sum6, sum7);
        }
    }

    /// <summary>The same for two vectors side by side, which share each load of a weight.</summary>
    [MethodImpl(Kernel.Hot)]
    public void RunTwoVectors(short* source, short* destination)
    {
        TList list = listed;
        nint* offsetOf = offsets;
        int* biases = weights;
        for (int group = 0; group < outputs; group += Group, destination += Group * stride, biases += (inputs + 1) * Group)
        {
            T left0 = T.Repeat(biases), left1 = T.Repeat(biases + 1), left2 = T.Repeat(biases + 2), left3 = T.Repeat(biases + 3);
            T left4 = T.Repeat(biases + 4), left5 = T.Repeat(biases + 5), left6 = T.Repeat(biases + 6), left7 = T.Repeat(biases + 7);
            T right0 = left0, right1 = left1, right2 = left2, right3 = left3, right4 = left4, right5 = left5, right6 = left6, right7 = left7;
            for (nint item = 0; item < list.Count; item++)
            {
                nint input = list[item];
                int* weight = biases + Group + (input * Group);
                short* place = source + offsetOf[input];
                T left = T.Load(place), right = T.Load(place + T.Count);
                Add(left, right, T.Repeat(weight), ref left0, ref right0);
                Add(left, right, T.Repeat(weight + 1), ref left1, ref right1);
                Add(left, right, T.Repeat(weight + 2), ref left2, ref right2);
                Add(left, right, T.Repeat(weight + 3), ref left3, ref right3);
                Add(left, right, T.Repeat(weight + 4), ref left4, ref right4);
                Add(left, right, T.Repeat(weight + 5), ref left5, ref right5);
                Add(left, right, T.Repeat(weight + 6), ref left6, ref right6);
                Add(left, right, T.Repeat(weight + 7), ref left7, ref right7);
            }

            Store(destination, left0, left1, left2, left3);
            Store(destination + (4 * stride), left4, left5, left6, left7);
            Store(destination + T.Count, right0, right1, right2, right3);
            Store(destination + T.Count + (4 * stride), right4, right5, right6, right7);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Add(T left, T right, T weight, ref T leftSum, ref T rightSum)
    {
        leftSum = leftSum.AddProduct(left, weight);
        rightSum = rightSum.AddProduct(right, weight);
    }

    [MethodImpl(Kernel.Inline)]
    private void Store(short* destination, T first, T second, T third, T fourth)
    {
        if (isHidden)
        {
            (first, second, third, fourth) = (first.Rectify(), second.Rectify(), third.Rectify(), fourth.Rectify());
        }

        first.Store(destination);
        second.Store(destination + stride);
        third.Store(destination + (2 * stride));
        fourth.Store(destination + (3 * stride));
    }
}
