using System.Collections.Immutable;

namespace WaveletCodec.Signals;

/// <summary>
/// The linear-phase lattice whose upper branch is (1 + 1/z)^N: the second construction of Vetterli and Herley's section 3.
/// Its polyphase matrix is [1 1; 1 -1] times one section [1 0; 0 1/z] [1 α; α 1] for each coefficient α, which
/// reconstructs for any α but ±1.
/// </summary>
public sealed class Lattice
{
    private Lattice(int zeros)
    {
        Coefficients = [.. PeelSections(HalfbandSystem.Binomial(zeros))];

        // The lower branch is H1(z), and R(z) is H1(-z). The determinant of the polyphase matrix gives the scale.
        Rational determinant = Coefficients.Aggregate((Rational)1, (product, alpha) => product * (1 - (alpha * alpha)));
        Rational[] highpass = Coefficients.Aggregate(new Rational[] { 1, -1 }, AddSection);
        Remainder = [.. highpass.Select((tap, index) => (index % 2 == 0 ? tap : -tap) / determinant)];
    }

    /// <summary>The α of each section, in the order of the product.</summary>
    public ImmutableArray<Rational> Coefficients { get; }

    /// <summary>R(z), read from the lower branch and scaled as <see cref="FilterDesign.Remainder"/> is.</summary>
    public ImmutableArray<Rational> Remainder { get; }

    /// <summary>Solves for the sections, in exact arithmetic.</summary>
    /// <param name="zeros">N, odd and from 3 to 31.</param>
    public static Lattice ForZeros(int zeros) =>
        Argument.InRange(zeros, 3, FilterDesign.MaxZeros - 1) % 2 == 1
            ? new(zeros)
            : throw new ArgumentException($"The lattice has filters of odd degree, so it needs an odd number of zeros, not {zeros}.", nameof(zeros));

    /// <summary>Undoes one section after another: α is the only value that leaves a filter two taps shorter.</summary>
    private static Stack<Rational> PeelSections(Rational[] filter)
    {
        var coefficients = new Stack<Rational>();
        while (filter.Length > 2)
        {
            Rational alpha = filter[1] / filter[0];
            var shorter = new Rational[filter.Length - 2];
            for (int index = 0; index < shorter.Length; index += 2)
            {
                shorter[index] = filter[index] - (alpha * filter[index + 1]);
                shorter[index + 1] = filter[index + 3] - (alpha * filter[index + 2]);
            }

            coefficients.Push(alpha);
            filter = shorter;
        }

        return coefficients;
    }

    private static Rational[] AddSection(Rational[] filter, Rational alpha)
    {
        var longer = new Rational[filter.Length + 2];
        for (int index = 0; index < longer.Length; index += 2)
        {
            Rational even = index < filter.Length ? filter[index] : 0;
            Rational delayedOdd = index > 0 ? filter[index - 1] : 0;
            longer[index] = even + (alpha * delayedOdd);
            longer[index + 1] = (alpha * even) + delayedOdd;
        }

        return longer;
    }
}
