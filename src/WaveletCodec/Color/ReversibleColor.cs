namespace WaveletCodec.Color;

/// <summary>YCoCg-R (Malvar and Sullivan) or its inverse, in place. Lifting makes it exact on integers.</summary>
internal readonly unsafe struct ReversibleColor(float* first, float* second, float* third, int count, bool isForward) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        for (nint x = 0; x < count; x += T.Count)
        {
            if (isForward)
            {
                T blue = T.Load(third + x), orange = T.Load(first + x) - blue;
                T middle = blue + T.Floor(orange * 0.5f), green = T.Load(second + x) - middle;
                (middle + T.Floor(green * 0.5f)).Store(first + x);
                orange.Store(second + x);
                green.Store(third + x);
            }
            else
            {
                T orange = T.Load(second + x), green = T.Load(third + x);
                T middle = T.Load(first + x) - T.Floor(green * 0.5f), blue = middle - T.Floor(orange * 0.5f);
                (blue + orange).Store(first + x);
                (green + middle).Store(second + x);
                blue.Store(third + x);
            }
        }
    }
}
