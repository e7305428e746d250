using WaveletCodec.Transforms;

namespace WaveletCodec.Quantization;

/// <summary>The step of each band: the file's step over the band's gain, so that an error of one step weighs the same everywhere (format, section 5).</summary>
internal sealed class StepSizes(Decomposition shape, float step, sbyte[] offsets, int range)
{
    /// <summary>Step offsets count in these parts of an octave.</summary>
    public const int OffsetUnit = 16;

    public float Detail(int level, int channel, int band, float factor) => Step(level, level - 1, channel, shape.Gain(level, band), factor);

    public float Lowpass(int channel) => Step(shape.Levels, shape.Levels, channel, shape.Filter.Gain(shape.Levels, 0), 1);

    private float Step(int level, int row, int channel, float gain, float factor)
    {
        if (step == 0)
        {
            return 1;
        }

        int entry = (3 * row) + channel;
        float offset = entry < offsets.Length ? offsets[entry] / (float)OffsetUnit : 0;

        // Coefficients double with each level; the floor keeps their indices within what the coders carry.
        return Math.Max(step * factor * PortableMath.Exp2(offset) / gain, range * PortableMath.Exp2(level - 20));
    }
}
