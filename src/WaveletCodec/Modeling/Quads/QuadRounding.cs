using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Quads;

/// <summary>
/// Rounding that weighs error against bits: the less there is around a coefficient, the more it takes to round it up.
/// What counts most is the one above or below it in its quad, since edges run down the bands.
/// </summary>
internal static unsafe class QuadRounding
{
    // A fraction is rounded up from a threshold that falls by Narrowing with each octave of the surroundings, down to Narrowest.
    private const float Widest = 0.73f, Narrowing = 0.08f, Narrowest = 0.53f, AlongWeight = 2f, OtherWeight = 0.5f;

    /// <summary>Turns a row's exact values into magnitudes and symbols, and adds the squared errors to a sum for each column of a block.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Quantize<T>(QuadRow row, float* lines, nint stride, nint count, bool isExact, float* errors)
        where T : struct, IFloats<T>
    {
        float* expected = row.Expected;
        int* symbols = row.Symbols;
        T highest = isExact ? 0.5f : 1 - Narrowest, lowest = isExact ? 0.5f : 0;
        for (nint index = 0; index < count; index += T.Count, lines += T.Count)
        {
            T topLeft = Guess<T>(lines), topRight = Guess<T>(lines + stride), bottomLeft = Guess<T>(lines + (2 * stride)), bottomRight = Guess<T>(lines + (3 * stride));
            T around = T.Load(expected + index), left = around + ((topRight + bottomRight) * OtherWeight), right = around + ((topLeft + bottomLeft) * OtherWeight);
            T symbol = default, error = default;
            Round(lines, left + (bottomLeft * AlongWeight), lowest, highest, 1, 1 << 8, ref symbol, ref error);
            Round(lines + stride, right + (bottomRight * AlongWeight), lowest, highest, 4, 1 << 9, ref symbol, ref error);
            Round(lines + (2 * stride), left + (topLeft * AlongWeight), lowest, highest, 16, 1 << 10, ref symbol, ref error);
            Round(lines + (3 * stride), right + (topRight * AlongWeight), lowest, highest, 64, 1 << 11, ref symbol, ref error);
            symbol.Store(symbols + index);
            float* sum = errors + (index & (QuadBlock.Quads - 1));
            (T.Load(sum) + error).Store(sum);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static T Guess<T>(float* exact)
        where T : struct, IFloats<T> => T.Min(T.Floor(T.Abs(T.Load(exact)) + 0.35f), 2f);

    [MethodImpl(Kernel.Inline)]
    private static void Round<T>(float* value, T around, T lowest, T highest, float patternUnit, float signBit, ref T symbol, ref T error)
        where T : struct, IFloats<T>
    {
        T exact = T.Load(value), size = T.Min(T.Abs(exact), Codes.LargestIndex - 1);
        T lift = (T.BitsAsNumber(around) * (Narrowing / (1 << 23))) + (1 - Widest - (127 * Narrowing));
        T magnitude = T.Floor(size + PortableMath.Clamp(lift, lowest, highest));
        magnitude.Store(value);
        symbol += (T.Min(magnitude, 3f) * patternUnit) + T.IfLess(T.FlipSign(magnitude, exact), 0f, signBit, 0f);
        error += (size - magnitude) * (size - magnitude);
    }
}
