using System.Collections.Immutable;

namespace WaveletCodec.Signals;

/// <summary>
/// An orthonormal bank in the perfect-reconstruction FIR convention of Schniter's table: causal filters of length N, an
/// analysis lowpass with a gain of 1, and synthesis filters with twice the gain.
/// </summary>
public sealed class CausalFilterBank
{
    private readonly FilterBank bank;

    private CausalFilterBank(FilterBank bank)
    {
        this.bank = bank;
        AnalysisLowpass = [.. bank.AnalysisLowpass.Select(tap => tap / Math.Sqrt(2))];
        AnalysisHighpass = [.. bank.AnalysisHighpass.Select(tap => tap / Math.Sqrt(2))];
        SynthesisLowpass = [.. bank.SynthesisLowpass.Select(tap => tap * Math.Sqrt(2))];
        SynthesisHighpass = [.. bank.SynthesisHighpass.Select(tap => tap * Math.Sqrt(2))];
    }

    /// <summary>H0(z), with H0(z) H0(1/z) + H0(-z) H0(-1/z) = 1.</summary>
    public ImmutableArray<double> AnalysisLowpass { get; }

    /// <summary>H1(z) = z^-(N - 1) H0(-1/z).</summary>
    public ImmutableArray<double> AnalysisHighpass { get; }

    /// <summary>G0(z) = 2 z^-(N - 1) H0(1/z).</summary>
    public ImmutableArray<double> SynthesisLowpass { get; }

    /// <summary>G1(z) = 2 z^-(N - 1) H1(1/z).</summary>
    public ImmutableArray<double> SynthesisHighpass { get; }

    /// <summary>Converts from the wavelet convention, where both sides have the same gain.</summary>
    /// <exception cref="ArgumentException">The bank is not orthonormal.</exception>
    public static CausalFilterBank FromFilterBank(FilterBank bank) =>
        Taps.Distance(Argument.NotNull(bank).AnalysisLowpass.AsSpan(), Taps.Reverse(bank.SynthesisLowpass.AsSpan())) <= 1e-9
            ? new(bank)
            : throw new ArgumentException($"The bank {bank} is not orthonormal.", nameof(bank));

    /// <summary>Derives the other three filters from H0(z), which may be rounded as for <see cref="FilterBank.Create"/>.</summary>
    /// <exception cref="ArgumentException">The filter is not power symmetric.</exception>
    public static CausalFilterBank FromAnalysisLowpass(ReadOnlySpan<double> lowpass) => new(FilterBank.Create(lowpass, Taps.Reverse(lowpass)));

    /// <summary>Converts to the wavelet convention.</summary>
    public FilterBank ToFilterBank() => bank;
}
