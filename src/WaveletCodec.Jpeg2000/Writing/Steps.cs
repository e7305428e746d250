using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Jpeg2000.Lifting;
using WaveletCodec.Jpeg2000.Packets;

namespace WaveletCodec.Jpeg2000.Writing;

/// <summary>Each subband's step, such that an error of one step weighs about the same wherever it is: in squared error, or for the eye.</summary>
internal sealed class Steps(EncodePlan plan)
{
    // Indices then stay within 27 bits.
    private const int LargestExponent = 25;

    // The eye sees diagonal detail less.
    private const float DiagonalOffset = 0.35f;

    // The squared error in red, green and blue that an error of 1 makes in luma and each chroma.
    private static ReadOnlySpan<double> IrreversibleWeights => [3, 3.2584, 2.4756];

    private static ReadOnlySpan<double> ReversibleWeights => [3, 0.6875, 0.6875];

    // For the eye, in octaves from the finest level on. They were swept against SSIMULACRA 2 on photographs, and stop short of its extremes.
    private static ReadOnlySpan<float> LumaOffsets => [0.75f, -0.05f, -0.45f, -0.75f, -0.6f];

    private static ReadOnlySpan<float> ChromaOffsets => [1.7f, 0.8f, 0.6f, 0.25f, 0];

    /// <summary>The tables for a step in the samples' units, or for no quantization if it is 0. They have no guard bits yet.</summary>
    public StepTable[] Tables(double step) => [.. Enumerable.Range(0, plan.Layout.Channels).Select(component =>
        new StepTable(step == 0 ? QuantizationStyle.None : QuantizationStyle.Expounded, 0, [.. Enumerable.Range(0, (3 * plan.Levels) + 1).Select(band => Step(step, component, band))]))];

    /// <summary>What turns a band's lifted coefficients into multiples of its step.</summary>
    public float PerStep(Band band) => (float)(1 / (band.Step * Scale(LevelOf(band.Number), band.Kind)));

    /// <summary>What turns them into the samples' units, so that a step can be given for all bands at once.</summary>
    public double PerSample(Band band) => PerSample(band.Level.Component.Index, LevelOf(band.Number), band.Kind);

    /// <summary>The weight of a squared error of one step. The colour components share their steps to save a marker, so theirs differ a little.</summary>
    public double Weight(Band band)
    {
        int component = band.Level.Component.Index;
        bool isReversible = band.Level.Component.Style.IsReversible, isColor = plan.TransformsColor && component < 3;
        double norm = isReversible ? Norm(true, LevelOf(band.Number), band.Kind) : 1;
        return norm * norm * (!isColor ? 1 : isReversible ? ReversibleWeights[component] : IrreversibleWeights[component] / IrreversibleWeights[0]);
    }

    private int LevelOf(int band) => plan.Levels - (Math.Max(0, band - 1) / 3);

    private StepSize Step(double step, int component, int band)
    {
        var kind = (BandKind)(band == 0 ? 0 : 1 + ((band - 1) % 3));
        int level = LevelOf(band), rangeBits = StepSize.RangeBits(plan.Format.Depth, kind);
        if (step == 0)
        {
            return new(rangeBits, 0);
        }

        // An opaque area of alpha is all in the lowpass band, and must come back as exactly opaque.
        double size = step / (PerSample(component, level, kind) * Scale(level, kind));
        return StepSize.Nearest(band == 0 && component == plan.Layout.ColorChannels ? Math.Min(size, 0.5) : size, rangeBits, LargestExponent);
    }

    private double PerSample(int component, int level, BandKind kind)
    {
        bool isColor = plan.TransformsColor && component < 3, isSeen = plan.Options.Tune == Tune.Visual && (isColor || (component == 0 && plan.Layout.ColorChannels == 1));
        int row = Math.Min(kind == BandKind.LL ? level : level - 1, LumaOffsets.Length - 1);
        float octaves = !isSeen ? 0 : (component == 0 ? LumaOffsets : ChromaOffsets)[row] + (kind == BandKind.HH ? DiagonalOffset : 0);
        return Norm(false, level, kind) * Math.Sqrt(isColor ? IrreversibleWeights[0] : 1) / PortableMath.Exp2(octaves);
    }

    // A side stops being filtered once it is one sample long.
    private double Norm(bool isReversible, int level, BandKind kind)
    {
        double Along(int side, bool isHighpass) => Norms.Of(isReversible, Math.Min(level, BitOperations.Log2((uint)((2 * side) - 1))), isHighpass);
        return Along(plan.Image.Width, kind is BandKind.HL or BandKind.HH) * Along(plan.Image.Height, kind >= BandKind.LH);
    }

    private double Scale(int level, BandKind kind) => level == 0 ? 1 : LiftingSteps.Scale(kind, plan.Canvas.Image.Reduce(level - 1)) * Scale(level - 1, BandKind.LL);
}
