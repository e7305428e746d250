using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using WaveletCodec.Filters;

namespace WaveletCodec;

/// <summary>
/// The four FIR filters of a two-channel bank with perfect reconstruction. Taken as causal filters they return their
/// input, delayed by one less than the mean length of the lowpass filters. Banks are equal when their taps are.
/// </summary>
public sealed class FilterBank : IEquatable<FilterBank>
{
    private const string CustomName = "custom";

    internal FilterBank(string name, FilterBankKind kind, ReadOnlySpan<double> analysisLowpass, ReadOnlySpan<double> synthesisLowpass)
    {
        Name = name;
        Kind = kind;
        AnalysisLowpass = [.. analysisLowpass];
        SynthesisLowpass = [.. synthesisLowpass];
        AnalysisHighpass = [.. Taps.Alternate(synthesisLowpass, firstSign: -1)];
        SynthesisHighpass = [.. Taps.Alternate(analysisLowpass, firstSign: 1)];
    }

    /// <summary>
    /// The named banks: 5/3, 2/10, 9/7, 6/10, 10/18, 17/11 and 18/18 (analysis length / synthesis length), haar, and
    /// Daubechies' db2 to db10.
    /// </summary>
    public static IReadOnlyList<FilterBank> BuiltIn { get; } = Array.AsReadOnly(BuiltInBanks.All);

    /// <summary>What the bank is called. A <c>.wvl</c> file keeps the names of built-in banks only.</summary>
    public string Name { get; }

    /// <summary>The symmetry of the filters.</summary>
    public FilterBankKind Kind { get; }

    /// <summary>H0(z), whose taps sum to √2.</summary>
    public ImmutableArray<double> AnalysisLowpass { get; }

    /// <summary>G0(z), whose taps sum to √2.</summary>
    public ImmutableArray<double> SynthesisLowpass { get; }

    /// <summary>H1(z) = -G0(-z).</summary>
    public ImmutableArray<double> AnalysisHighpass { get; }

    /// <summary>G1(z) = H0(-z).</summary>
    public ImmutableArray<double> SynthesisHighpass { get; }

    /// <summary>Whether the bank can map integers to integers, as lossless coding needs. Only 5/3 can.</summary>
    public bool HasIntegerForm => BuiltInIndex == 0;

    /// <summary>The place in <see cref="BuiltIn"/>, or -1 for a custom bank.</summary>
    internal int BuiltInIndex => Array.IndexOf(BuiltInBanks.All, this);

    /// <summary>Compares taps, and ignores names.</summary>
    public static bool operator ==(FilterBank? left, FilterBank? right) => Equals(left, right);

    /// <summary>Compares taps, and ignores names.</summary>
    public static bool operator !=(FilterBank? left, FilterBank? right) => !Equals(left, right);

    /// <summary>Finds one of the <see cref="BuiltIn"/> banks, in upper or lower case.</summary>
    /// <exception cref="ArgumentException">No bank has that name.</exception>
    public static FilterBank Named(string name) =>
        TryGetNamed(Argument.NotNull(name), out var bank)
            ? bank
            : throw new ArgumentException($"No filter bank is named '{name}'. The names are {string.Join(", ", BuiltIn)}.");

    /// <summary>Finds one of the <see cref="BuiltIn"/> banks, in upper or lower case, and says whether there is one.</summary>
    public static bool TryGetNamed(string? name, [NotNullWhen(true)] out FilterBank? bank)
    {
        bank = Array.Find(BuiltInBanks.All, candidate => candidate.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return bank is not null;
    }

    /// <summary>
    /// Makes a bank from its lowpass filters: a symmetric pair, or an orthonormal filter and its reverse. They may have
    /// any scale and padding zeros. Rounded taps, as books print them, move to the nearest that reconstruct exactly,
    /// and the taps of a built-in bank give that bank.
    /// </summary>
    /// <exception cref="ArgumentException">The filters do not reconstruct, or are neither symmetric nor orthonormal.</exception>
    public static FilterBank Create(ReadOnlySpan<double> analysisLowpass, ReadOnlySpan<double> synthesisLowpass, string? name = null)
    {
        var pair = LowpassPair.FromUserTaps(analysisLowpass, synthesisLowpass);
        if (Array.Find(BuiltInBanks.All, pair.IsRoundingOf) is { } builtIn)
        {
            return builtIn;
        }

        // Other taps must not pass for a built-in bank, as they would after an edit of its saved file.
        name = string.IsNullOrWhiteSpace(name) || TryGetNamed(name, out _) ? CustomName : name;
        pair = Polisher.Polish(pair);
        return new(name, pair.Kind, pair.Analysis, pair.Synthesis);
    }

    /// <inheritdoc/>
    public bool Equals([NotNullWhen(true)] FilterBank? other) =>
        other is not null
        && Kind == other.Kind
        && AnalysisLowpass.AsSpan().SequenceEqual(other.AnalysisLowpass.AsSpan())
        && SynthesisLowpass.AsSpan().SequenceEqual(other.SynthesisLowpass.AsSpan());

    /// <inheritdoc/>
    public override bool Equals([NotNullWhen(true)] object? obj) => Equals(obj as FilterBank);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(AnalysisLowpass.Length, SynthesisLowpass.Length, AnalysisLowpass[0], SynthesisLowpass[0]);

    /// <summary>Returns <see cref="Name"/>.</summary>
    public override string ToString() => Name;

    /// <summary>A custom bank exactly as a file holds it, with no checks and no polishing.</summary>
    internal static FilterBank FromStored(FilterBankKind kind, double[] analysisLowpass, double[] synthesisLowpass) =>
        new(CustomName, kind, analysisLowpass, synthesisLowpass);
}
