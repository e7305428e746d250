using WaveletCodec.Coders;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Container;
using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>The wavelet encoder's chain of stages, at a step that is known beforehand: rows to coefficients, and those to chunks.</summary>
internal sealed class SinglePass : IRowEncoder
{
    private readonly ImageInfo image;
    private readonly IProgress<double>? progress;
    private readonly ImageAnalysis analysis;
    private readonly EncodePass pass;

    public SinglePass(ImageInfo image, EncodeOptions options, float step, Workers workers)
    {
        WaveletCoding coding = EncoderChoices.Coding(image, options, step);
        (this.image, progress, analysis) = (image, options.Progress, new ImageAnalysis(coding, workers));
        pass = new EncodePass(coding, analysis, workers);
    }

    public void Add(Strip rows)
    {
        foreach (TileRange tiles in analysis.Push(rows))
        {
            pass.CodeTiles(tiles);
        }

        progress?.Report((double)analysis.RowsTaken / image.Height);
    }

    public CodedImage Finish() => pass.Finish(image.Metadata);

    public void Dispose()
    {
        pass.Dispose();
        analysis.Dispose();
    }
}
