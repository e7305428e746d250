namespace WaveletCodec.Jpeg2000;

/// <summary>One component of a codestream.</summary>
/// <param name="Width">Samples per row.</param>
/// <param name="Height">Number of rows.</param>
/// <param name="Depth">Bits per sample, with the sign.</param>
/// <param name="IsSigned">Whether samples run from -2^(Depth - 1), and not from 0.</param>
/// <param name="SubsamplingX">The distance between its columns on the reference grid: 2 for the chroma of 4:2:2.</param>
/// <param name="SubsamplingY">The distance between its rows.</param>
public readonly record struct Jpeg2000Component(int Width, int Height, int Depth, bool IsSigned, int SubsamplingX, int SubsamplingY)
{
    internal int MinValue => IsSigned ? -(1 << (Depth - 1)) : 0;

    internal int MaxValue => MinValue + (1 << Depth) - 1;

    /// <summary>The sample that is coded as zero (T.800, G.1).</summary>
    internal int Centre => MinValue + (1 << (Depth - 1));

    internal int DepthField => (Depth - 1) | (IsSigned ? 0x80 : 0);
}

/// <summary>Takes a row of one component. Each component's rows come from top to bottom, but the components may take turns.</summary>
/// <param name="index">The component's number in the codestream.</param>
/// <param name="component">Its depth, and its size after any region and reduction.</param>
/// <param name="row">The row's number, from 0.</param>
/// <param name="samples">Its samples, which are valid only during the call.</param>
public delegate void ComponentRowSink(int index, Jpeg2000Component component, int row, ReadOnlySpan<int> samples);
