using System.Numerics;
using System.Runtime.InteropServices;
using FftFlat;

namespace WaveletCodec.Signals;

/// <summary>
/// One stage of equation (12) on a circular block, in the Fourier domain. It works in place on two real sequences or
/// their spectra: the even and the odd samples on one side of the matrix, the lowpass and the highpass band on the other.
/// </summary>
internal sealed class FourierStage
{
    private readonly RealFourierTransform fft;
    private readonly Complex[][] responses;

    public FourierStage(PolyphaseMatrix matrix, int size)
    {
        fft = new(size);
        First = new(fft);
        Second = new(fft);
        responses = [Response(matrix[0, 0]), Response(matrix[0, 1]), Response(matrix[1, 0]), Response(matrix[1, 1])];
    }

    public int Size => fft.Length;

    /// <summary>The even samples, or the lowpass band.</summary>
    public Sequence First { get; }

    /// <summary>The odd samples, or the highpass band.</summary>
    public Sequence Second { get; }

    /// <summary>An advance by one sample at twice this stage's rate. The first stage of a chain has no use for it.</summary>
    private Complex[] Twiddles => field ??= [.. Enumerable.Range(0, (Size / 2) + 1).Select(bin => Complex.FromPolarCoordinates(1, Math.PI * bin / Size))];

    /// <summary>Stages that halve in size, the first for a block of <paramref name="blockLength"/> samples.</summary>
    public static FourierStage[] Chain(PolyphaseMatrix matrix, int blockLength, int stages) =>
        [.. Enumerable.Range(1, stages).Select(stage => new FourierStage(matrix, blockLength >> stage))];

    /// <summary>Leaves the spectrum of each detail band in its stage, and that of the lowpass band in the last.</summary>
    public static void Analyze(ReadOnlySpan<FourierStage> chain, ReadOnlySpan<double> block)
    {
        PolyphaseMatrix.Deinterleave(block, chain[0].First.Samples, chain[0].Second.Samples);
        chain[0].First.ToSpectrum();
        chain[0].Second.ToSpectrum();
        chain[0].Multiply();
        for (int stage = 1; stage < chain.Length; stage++)
        {
            chain[stage].Subsample(chain[stage - 1].First.Spectrum);
            chain[stage].Multiply();
        }
    }

    /// <summary>Takes the spectra from where <see cref="Analyze"/> leaves them, and gives the start of the block.</summary>
    public static void Synthesize(ReadOnlySpan<FourierStage> chain, Span<double> block)
    {
        for (int stage = chain.Length - 1; stage > 0; stage--)
        {
            chain[stage].Multiply();
            chain[stage].Merge(chain[stage - 1].First.Spectrum);
        }

        chain[0].Multiply();
        PolyphaseMatrix.Interleave(chain[0].First.ToSamples(), chain[0].Second.ToSamples(), block);
    }

    private void Multiply()
    {
        Span<Complex> first = First.Spectrum, second = Second.Spectrum;
        var (h00, h01, h10, h11) = (responses[0], responses[1], responses[2], responses[3]);
        for (int bin = 0; bin < first.Length; bin++)
        {
            var (x0, x1) = (first[bin], second[bin]);
            first[bin] = (h00[bin] * x0) + (h01[bin] * x1);
            second[bin] = (h10[bin] * x0) + (h11[bin] * x1);
        }
    }

    /// <summary>The spectra of x(2n) and x(2n + 1) from that of x, as in section 4. For real samples X(k + N/2) is X(N/2 - k) conjugated.</summary>
    private void Subsample(ReadOnlySpan<Complex> whole)
    {
        Span<Complex> even = First.Spectrum, odd = Second.Spectrum, twiddles = Twiddles;
        for (int bin = 0; bin < even.Length; bin++)
        {
            Complex alias = Complex.Conjugate(whole[^(bin + 1)]);
            even[bin] = (whole[bin] + alias) * 0.5;
            odd[bin] = (whole[bin] - alias) * 0.5 * twiddles[bin];
        }
    }

    /// <summary>The inverse of <see cref="Subsample"/>.</summary>
    private void Merge(Span<Complex> whole)
    {
        Span<Complex> even = First.Spectrum, odd = Second.Spectrum, twiddles = Twiddles;
        for (int bin = 0; bin < even.Length; bin++)
        {
            Complex delayed = odd[bin] * Complex.Conjugate(twiddles[bin]);
            whole[bin] = even[bin] + delayed;
            whole[^(bin + 1)] = Complex.Conjugate(even[bin] - delayed);
        }
    }

    /// <summary>A correlation is a convolution with the taps reversed in time. Taps past the block wrap around it.</summary>
    private Complex[] Response(double[] taps)
    {
        First.Samples.Clear();
        for (int tap = 0; tap < taps.Length; tap++)
        {
            First.Samples[-tap & (Size - 1)] += taps[tap];
        }

        First.ToSpectrum();
        return First.Spectrum.ToArray();
    }

    /// <summary>Memory that holds real samples, or their spectrum from zero to half the sampling rate.</summary>
    internal sealed class Sequence(RealFourierTransform fft)
    {
        private readonly double[] values = new double[fft.Length + 2];

        public Span<double> Samples => values.AsSpan(0, fft.Length);

        public Span<Complex> Spectrum => MemoryMarshal.Cast<double, Complex>(values.AsSpan());

        public void ToSpectrum() => fft.Forward(values);

        public Span<double> ToSamples()
        {
            fft.Inverse(Spectrum);
            return Samples;
        }
    }
}
