using System.Runtime.CompilerServices;

namespace WaveletCodec.Signals;

/// <summary>The check on taps that come without a <see cref="FilterBank"/>.</summary>
internal static class FilterArgument
{
    public static void Check(ReadOnlySpan<double> taps, [CallerArgumentExpression(nameof(taps))] string name = "")
    {
        if (Taps.Dot(taps, taps) is not (> 0 and < double.PositiveInfinity))
        {
            throw new ArgumentException("A filter needs finite taps, of which at least one is not zero.", name);
        }
    }
}
