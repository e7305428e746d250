namespace WaveletCodec.Signals.Tests;

public sealed class DwtTests
{
    public static TheoryData<DwtMethod> Methods => [.. Enum.GetValues<DwtMethod>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_coefficients_are_those_of_PyWavelets(DwtMethod method)
    {
        foreach (var ((name, extension), expected) in PyWavelets.TwoLevels)
        {
            Close(expected, AllBands(Dwt.Analyze(PyWavelets.Signal, FilterBank.Named(name), levels: 2, extension, method)), 1e-10);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_short_length_agrees_with_the_direct_form_and_reconstructs(DwtMethod method)
    {
        foreach (string name in new[] { "haar", "5/3", "10/18", "db3" })
        {
            for (int length = 1; length <= 70; length++)
            {
                AgreesAndReconstructs(length, FilterBank.Named(name), 1 + (length % 4), (SignalExtension)(length % 3), method);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Signals_of_many_blocks_agree_with_the_direct_form_and_reconstruct(DwtMethod method)
    {
        var random = new Random(3);
        for (int run = 0; run < 80; run++)
        {
            var bank = FilterBank.BuiltIn[run % FilterBank.BuiltIn.Count];
            AgreesAndReconstructs(random.Next(1, 9000), bank, random.Next(1, 9), (SignalExtension)(run % 3), method);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_longest_filters_agree_too(DwtMethod method)
    {
        // Plane rotations keep a filter orthonormal, and each adds two taps.
        double[] taps = [Math.Sqrt(0.5), Math.Sqrt(0.5)];
        foreach (var (sine, cosine) in Noise(127, seed: 5).Select(Math.SinCos))
        {
            double[] delayed = [0, 0, .. Orthonormal.SpectralReverse(taps)];
            taps = [.. delayed.Select((tap, index) => (cosine * taps.ElementAtOrDefault(index)) + (sine * tap))];
        }

        // The automatic choice passes through three forms as the longer signal shrinks.
        int length = method == DwtMethod.Automatic ? 270_001 : 20_001;
        AgreesAndReconstructs(length, FilterBank.FromStored(FilterBankKind.Orthonormal, Taps.Reverse(taps), taps), 5, SignalExtension.Symmetric, method);
    }

    [Fact]
    public void Coefficients_from_elsewhere_can_be_synthesized()
    {
        var transform = new Dwt(length: 4, FilterBank.Named("haar"), levels: 2);
        transform.Lowpass[0] = 4;
        transform.Detail(2)[0] = 2;
        Close([3, 3, 1, 1], transform.Synthesize(), 1e-14);
    }

    [Fact]
    public void Misuse_is_refused()
    {
        var haar = FilterBank.Named("haar");
        Assert.Throws<ArgumentOutOfRangeException>(() => Dwt.Analyze([], haar, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => Dwt.Analyze([1], haar, 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => Dwt.Analyze([1], haar, 1, method: (DwtMethod)9));
        Assert.Throws<ArgumentOutOfRangeException>(() => Dwt.Analyze([1], haar, 1).Detail(2).Length);
    }

    /// <summary>From the coarsest to the finest.</summary>
    internal static double[] AllBands(Dwt transform) =>
        [.. transform.Lowpass, .. Enumerable.Range(1, transform.Levels).Reverse().SelectMany(level => transform.Detail(level).ToArray())];

    private static void AgreesAndReconstructs(int length, FilterBank bank, int levels, SignalExtension extension, DwtMethod method)
    {
        double[] signal = Noise(length, seed: length);
        var transform = Dwt.Analyze(signal, bank, levels, extension, method);
        Close(AllBands(Dwt.Analyze(signal, bank, levels, extension, DwtMethod.Direct)), AllBands(transform), 1e-11);
        Close(signal, transform.Synthesize(method), 1e-11);
    }
}
