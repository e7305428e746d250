using WaveletCodec.Networks;

namespace WaveletCodec.Restoration;

/// <summary>
/// The restoration network works on cells of 2x2 pixels, in luma and two colour differences. It sees only differences, in steps,
/// so brightness and bit depth do not matter: for each colour the cell's three Haar details, and its mean against the next
/// cell's to the right and below. It answers with a correction to the mean and the details.
/// </summary>
internal static unsafe class Cells
{
    public const int Colors = 3, Inputs = (5 * Colors) + 1, Outputs = 16;

    /// <summary>An input of 1 is this many steps, and an output of 1 this many.</summary>
    public const float InputSteps = 2, OutputSteps = 0.125f;

    private const float Luma = 0.57735026f, RedBlue = 0.70710677f, Green = 0.4082483f;

    /// <summary>One of the three colours of red, green and blue.</summary>
    [MethodImpl(Kernel.Inline)]
    public static T ToColor<T>(int color, T red, T green, T blue)
        where T : struct, IFloats<T> => color == 0 ? (red + green + blue) * Luma : color == 1 ? (red - blue) * RedBlue : (green + green - red - blue) * Green;

    /// <summary>One of red, green and blue, from the three colours.</summary>
    [MethodImpl(Kernel.Inline)]
    public static T ToChannel<T>(int channel, T luma, T redBlue, T green)
        where T : struct, IFloats<T> =>
        (luma * Luma) + (redBlue * (channel == 1 ? 0 : channel == 0 ? RedBlue : -RedBlue)) + (green * (channel == 1 ? 2 * Green : -Green));

    /// <summary>The 2x2 Haar transform, which is its own inverse: top left, top right, bottom left and bottom right, or mean and details.</summary>
    [MethodImpl(Kernel.Inline)]
    public static (T, T, T, T) Haar<T>(T first, T second, T third, T fourth)
        where T : struct, IFloats<T>
    {
        T top = first + second, topSlope = first - second, bottom = third + fourth, bottomSlope = third - fourth;
        return ((top + bottom) * 0.5f, (topSlope + bottomSlope) * 0.5f, (top - bottom) * 0.5f, (topSlope - bottomSlope) * 0.5f);
    }

    [MethodImpl(Kernel.Inline)]
    public static (T Mean, T Across, T Down, T Diagonal) Load<T>(float* top, float* bottom)
        where T : struct, IFloats<T>
    {
        var (topLeft, topRight) = T.Split(T.Load(top), T.Load(top + T.Count));
        var (bottomLeft, bottomRight) = T.Split(T.Load(bottom), T.Load(bottom + T.Count));
        return Haar(topLeft, topRight, bottomLeft, bottomRight);
    }
}

/// <summary>Turns rows of red, green and blue into one of the cells' colours.</summary>
internal readonly unsafe struct ToCellColor(float* red, float* green, float* blue, int color, float* result, int count) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        for (nint x = 0; x < count; x += T.Count)
        {
            Cells.ToColor(color, T.Load(red + x), T.Load(green + x), T.Load(blue + x)).Store(result + x);
        }
    }
}

/// <summary>Makes one colour's five inputs for a row of cells, from the four rows of pixels that start at <c>top</c>.</summary>
internal readonly unsafe struct CellInputs(float* top, nint rowStride, float step, short* inputs, nint inputStride, int count) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        T scale = NetworkLayer.InputUnit / (Cells.InputSteps * step), meanScale = scale * 0.5f;
        for (nint x = 0; x < count; x += T.Count)
        {
            float* pixel = top + (2 * x);
            var (mean, across, down, diagonal) = Cells.Load<T>(pixel, pixel + rowStride);
            Put(across * scale, x, 0);
            Put(down * scale, x, 1);
            Put(diagonal * scale, x, 2);
            Put((Cells.Load<T>(pixel + 2, pixel + 2 + rowStride).Mean - mean) * meanScale, x, 3);
            Put((Cells.Load<T>(pixel + (2 * rowStride), pixel + (3 * rowStride)).Mean - mean) * meanScale, x, 4);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private void Put<T>(T value, nint x, int input)
        where T : struct, IFloats<T> => NetworkLayer.ClampInput(value).Store(inputs + (input * inputStride) + x);
}

/// <summary>Turns the outputs for a row of cells into corrections for two rows of one channel.</summary>
internal readonly unsafe struct CellCorrections(short* outputs, nint outputStride, int channel, bool isGray, float* top, float* bottom, int count) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        for (nint x = 0; x < count; x += T.Count)
        {
            var (topLeft, topRight, bottomLeft, bottomRight) = Cells.Haar(Part<T>(x, 0), Part<T>(x, 1), Part<T>(x, 2), Part<T>(x, 3));
            Store(topLeft, topRight, top + (2 * x));
            Store(bottomLeft, bottomRight, bottom + (2 * x));
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Store<T>(T even, T odd, float* destination)
        where T : struct, IFloats<T>
    {
        var (first, second) = T.Merge(even, odd);
        first.Store(destination);
        second.Store(destination + T.Count);
    }

    [MethodImpl(Kernel.Inline)]
    private T Part<T>(nint x, int part)
        where T : struct, IFloats<T>
    {
        short* luma = outputs + (part * outputStride) + x;
        return isGray ? T.Load(luma) : Cells.ToChannel(channel, T.Load(luma), T.Load(luma + (4 * outputStride)), T.Load(luma + (8 * outputStride)));
    }
}
