using WaveletCodec.Container;
using WaveletCodec.Transforms;

namespace WaveletCodec.Quantization;

/// <summary>The step of each band: the file's step over the band's gain, so that an error of one step weighs the same everywhere.</summary>
internal sealed class StepSizes(Header header, Decomposition shape)
{
    /// <summary>Step offsets count in these parts of an octave.</summary>
    public const int OffsetUnit = 16;

    public float Detail(int level, int channel, int band, float factor) =>
        Step(level, level - 1, channel, shape.IsPyramid ? shape.Filter.Gain(level - 1, 0) : shape.Filter.Gain(level, band == 2 ? 2 : 1), factor);

    public float Lowpass(int channel) => Step(shape.Levels, shape.Levels, channel, shape.Filter.Gain(shape.Levels, 0), 1);

    private float Step(int level, int row, int channel, float gain, float factor)
    {
        if (header.IsLossless)
        {
            return 1;
        }

        int entry = (3 * row) + channel;
        float offset = entry < header.StepOffsets.Length ? header.StepOffsets[entry] / (float)OffsetUnit : 0;

        // Coefficients double with each level; the floor keeps their indices within what the coders carry.
        return Math.Max(header.Step * factor * PortableMath.Exp2(offset) / gain, header.Layout.Range * PortableMath.Exp2(level - 20));
    }
}
