namespace WaveletCodec.Files.Support;

internal static class Fractions
{
    /// <summary>The last convergent of a positive value's continued fraction whose terms are at most <paramref name="most"/>.</summary>
    public static (long Numerator, long Denominator) Nearest(double value, long most)
    {
        (double Numerator, double Denominator) earlier = (0, 1), best = (1, 0);
        for (double rest = Math.Clamp(value, 1.0 / (most - 1), most); best.Numerator / best.Denominator != value; rest = 1 / (rest - Math.Floor(rest)))
        {
            double term = Math.Floor(rest);
            (double Numerator, double Denominator) next = ((term * best.Numerator) + earlier.Numerator, (term * best.Denominator) + earlier.Denominator);
            if (!(next.Numerator <= most && next.Denominator <= most))
            {
                break;
            }

            (earlier, best) = (best, next);
        }

        return ((long)best.Numerator, (long)best.Denominator);
    }
}
