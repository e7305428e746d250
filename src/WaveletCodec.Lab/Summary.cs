using WaveletCodec.Lab.Reporting;

namespace WaveletCodec.Lab;

/// <summary>The headline figures of a sweep. Its folder holds the rest.</summary>
public sealed class Summary
{
    internal Summary(IReadOnlyList<CodecSummary> codecs, IReadOnlyList<Problem> problems) => (Codecs, Problems) = (codecs, problems);

    /// <summary>How many images were read.</summary>
    public int Images { get; internal init; }

    /// <summary>How many files the curves are made of.</summary>
    public int Points { get; internal init; }

    /// <summary>How many of the <see cref="Points"/> an earlier run measured, with the same image, codec build and setting.</summary>
    public int ReusedPoints { get; internal init; }

    /// <summary>Each codec that is installed, the anchor first.</summary>
    public IReadOnlyList<CodecSummary> Codecs { get; }

    /// <summary>What failed, was left out, or makes a figure less certain.</summary>
    public IReadOnlyList<Problem> Problems { get; }

    internal bool IsLossless { get; init; }

    /// <summary>The codecs as a Markdown table, aligned so that it also reads well as plain text.</summary>
    public string ToMarkdown() => SummaryTable.Markdown(this);
}
