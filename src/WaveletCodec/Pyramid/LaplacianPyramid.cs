using WaveletCodec.Transforms;

namespace WaveletCodec.Pyramid;

/// <summary>
/// The forward side of Burt and Adelson's pyramid, whole in memory. The loop is closed: each level is the difference to the
/// expanded <em>decoded</em> level below it, so that quantization errors do not add up.
/// </summary>
internal sealed unsafe class LaplacianPyramid : IAnalyzer
{
    private readonly Decomposition shape;
    private readonly LineFilter filter;
    private readonly Plane[][] gaussian, rebuilt;
    private readonly Plane halved, discarded;
    private readonly Plane[] row;
    private int rowsTaken;

    public LaplacianPyramid(Arena arena, Decomposition shape)
    {
        this.shape = shape;
        filter = new LineFilter(arena, shape.Filter, shape.Image.Width);
        (Output, Decoded) = (new Coefficients(arena, shape), new Coefficients(arena, shape));
        (gaussian, rebuilt) = (Images(Output), Images(Decoded));
        row = [.. Image.Select(_ => new Plane(arena, shape.Image.Width, 1))];
        (halved, discarded) = (new Plane(arena, shape.Size(1).Width, shape.Image.Height), new Plane(arena, shape.Image.Width, 1));

        Plane[][] Images(Coefficients top) =>
        [
            .. Enumerable.Range(0, shape.Levels + 1).Select(level => Enumerable.Range(0, shape.Channels)
                .Select(channel => level == shape.Levels ? top.Lowpass(channel) : new Plane(arena, shape.Image.Shrink(level))).ToArray()),
        ];
    }

    /// <summary>The finest level does best with a slightly finer step than the others, whose steps halve in pixel units.</summary>
    public static sbyte[] StepOffsets => [-3, -3, -3];

    /// <summary>The image, to be filled before <see cref="Reduce"/>.</summary>
    public Plane[] Image => gaussian[0];

    /// <summary>The differences, which the coder takes.</summary>
    public Coefficients Output { get; }

    /// <summary>Where the coder puts what a decoder will see.</summary>
    public Coefficients Decoded { get; }

    public int RowsReady => rowsTaken == shape.Image.Height ? rowsTaken : 0;

    public void Push(int rowCount, RowLoader load)
    {
        for (int end = rowsTaken + rowCount; rowsTaken < end; rowsTaken++)
        {
            Checkpoint.Pass();
            load(rowsTaken, row);
            for (int channel = 0; channel < row.Length; channel++)
            {
                row[channel].Span(0).CopyTo(Image[channel].Span(rowsTaken));
            }
        }

        if (RowsReady > 0)
        {
            Reduce();
        }
    }

    public void Rewind() => rowsTaken = 0;

    public void Reduce()
    {
        for (int level = 1; level <= shape.Levels; level++)
        {
            for (int channel = 0; channel < shape.Channels; channel++)
            {
                Plane finer = gaussian[level - 1][channel], coarse = gaussian[level][channel];
                Plane rows = halved.Resized(coarse.Area.Width, finer.Area.Height);
                for (int y = 0; y < finer.Area.Height; y++)
                {
                    Checkpoint.Pass();
                    filter.AnalyzeRow(finer.Row(y), finer.Area.Width, rows.Row(y), discarded.Row(0));
                }

                filter.AnalyzeColumns(rows, 0, coarse.Area.Height, coarse, discarded);

                // The open-loop difference, from which an encoder can choose its colour axes and its step.
                Subtract(level, channel, coarse);
            }
        }
    }

    /// <summary>Makes a level's difference, once the coarser levels are in <see cref="Decoded"/>.</summary>
    public void Subtract(int level, int channel)
    {
        Plane coarse = rebuilt[level][channel];
        if (level < shape.Levels)
        {
            Add(coarse, 1, Decoded.Detail(level + 1, channel, 0), coarse);
        }

        Subtract(level, channel, coarse);
    }

    private void Subtract(int level, int channel, Plane coarse)
    {
        Plane expanded = rebuilt[level - 1][channel];
        filter.Synthesize(new(coarse), shape.Size(level - 1), 0, coarse.Area.Height, expanded);
        Add(gaussian[level - 1][channel], -1, expanded, Output.Detail(level, channel, 0));
    }

    private static void Add(Plane left, float weight, Plane right, Plane result)
    {
        for (int y = 0; y < result.Area.Height; y++)
        {
            Checkpoint.Pass();
            Kernel.Run(new BlendRows(left.Row(y), 1, right.Row(y), weight, result.Row(y), result.Area.Width));
        }
    }
}
