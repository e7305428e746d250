using WaveletCodec.Bands;
using WaveletCodec.Transforms;

namespace WaveletCodec;

/// <summary>The two-dimensional wavelet transform of one channel, to inspect or change, as in denoising.</summary>
/// <remarks>There are as many coefficients as samples. A flat image of value v has a lowpass band of <c>v * 2^Levels</c>.</remarks>
public sealed class Subbands
{
    private readonly Decomposition shape;
    private readonly Subband[,] details;

    private Subbands(Coefficients coefficients)
    {
        shape = coefficients.Shape;
        Lowpass = new Subband(coefficients.Lowpass(0), shape.Image.Shrink(Levels));
        details = new Subband[Levels + 1, shape.Bands];
        foreach (var (level, band) in Bands())
        {
            details[level, band] = new Subband(coefficients.Detail(level, 0, band), shape.Band(shape.Image, level, band));
        }
    }

    /// <summary>The image's width.</summary>
    public int Width => shape.Image.Width;

    /// <summary>The image's height.</summary>
    public int Height => shape.Image.Height;

    /// <summary>How often the lowpass band was split.</summary>
    public int Levels => shape.Levels;

    /// <summary>What remains after the last level: a small copy of the image.</summary>
    public Subband Lowpass { get; }

    /// <summary>Transforms an image. Linear-phase banks mirror it at its edges, and orthonormal ones repeat it.</summary>
    /// <param name="samples">The image, row by row.</param>
    /// <param name="width">Samples per row.</param>
    /// <param name="height">Number of rows.</param>
    /// <param name="bank">The filters.</param>
    /// <param name="levels">How often to split, 0 to 30. Past a size of one sample, detail bands are empty.</param>
    public static Subbands Analyze(ReadOnlySpan<float> samples, int width, int height, FilterBank bank, int levels)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        if (samples.Length != (long)width * height)
        {
            throw new ArgumentException($"A {width}x{height} image has {(long)width * height} samples, not {samples.Length}.", nameof(samples));
        }

        using var arena = new Arena();
        var shape = new Decomposition(new Region(0, 0, width, height), 1, Argument.InRange(levels, 0, 30), WaveletFilter.Of(Argument.NotNull(bank)));
        var coefficients = new Coefficients(arena, shape);
        float[] image = samples.ToArray();
        new Analyzer(arena, coefficients, new Workers(1), height).Push(height, (y, rows) => image.AsSpan(y * width, width).CopyTo(rows[0].Span(0)));
        return new Subbands(coefficients);
    }

    /// <summary>One detail band.</summary>
    /// <param name="level">From 1, the finest, to <see cref="Levels"/>.</param>
    /// <param name="orientation">Which of the level's three bands.</param>
    public Subband Detail(int level, Orientation orientation) => details[Argument.InRange(level, 1, Levels), (int)Argument.Defined(orientation)];

    /// <summary>The inverse transform of the bands as they are now, row by row.</summary>
    public float[] Synthesize()
    {
        using var arena = new Arena();
        var coefficients = new Coefficients(arena, shape);
        Lowpass.CopyTo(coefficients.Lowpass(0));
        foreach (var (level, band) in Bands())
        {
            details[level, band].CopyTo(coefficients.Detail(level, 0, band));
        }

        var synthesizer = new Synthesizer(arena, coefficients, 0, new Workers(1), Height);
        synthesizer.MakeRows(Height);
        return new Subband(synthesizer.Output[0], shape.Image).Array;
    }

    private IEnumerable<(int Level, int Band)> Bands() =>
        Enumerable.Range(1, Levels).SelectMany(level => Enumerable.Range(0, shape.Bands).Select(band => (level, band)));
}
