using WaveletCodec.Bands;
using WaveletCodec.Color;
using WaveletCodec.Quantization;
using WaveletCodec.Transforms;

namespace WaveletCodec.Modeling;

/// <summary>The detail bands of one level, for one group of a tile's channels: where they come from, and where they go.</summary>
internal sealed record LevelTask(Region Tile, int Level, ChannelGroup Group, Matrix3 Axes, StepSizes Steps, StepMap? Map)
{
    /// <summary>What an encoder codes.</summary>
    public Coefficients? Source { get; init; }

    /// <summary>Takes what a decoder sees, if that is wanted.</summary>
    public PackedLevel? Output { get; init; }

    /// <summary>Whether a finer level follows, which takes this one as its parent.</summary>
    public bool IsParent { get; init; }

    /// <summary>Whether an encoder wants to know its error.</summary>
    public bool IsMeasured { get; init; }

    /// <summary>From the transform's coefficients to a band's values in steps.</summary>
    public Matrix3 Inward(int band, float stepFactor = 1)
    {
        Matrix3 matrix = Axes.Inverse();
        for (int channel = 0; channel < Group.Count; channel++)
        {
            float step = Steps.Detail(Level, channel, band, stepFactor);
            (matrix[3 * channel], matrix[(3 * channel) + 1], matrix[(3 * channel) + 2]) =
                (matrix[3 * channel] / step, matrix[(3 * channel) + 1] / step, matrix[(3 * channel) + 2] / step);
        }

        return matrix;
    }

    /// <summary>From a band's values in steps to the transform's coefficients (format, section 5).</summary>
    public Matrix3 Outward(int band, float stepFactor = 1)
    {
        Matrix3 matrix = Axes;
        for (int channel = 0; channel < Group.Count; channel++)
        {
            float step = Steps.Detail(Level, channel, band, stepFactor);
            (matrix[channel], matrix[3 + channel], matrix[6 + channel]) = (matrix[channel] * step, matrix[3 + channel] * step, matrix[6 + channel] * step);
        }

        return matrix;
    }
}
