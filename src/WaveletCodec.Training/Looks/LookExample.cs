using WaveletCodec.Metrics;
using WaveletCodec.Perception;

namespace WaveletCodec.Training.Looks;

/// <summary>A picture at one quality, and the curves of size against look that a first set of weights gives around that quality.</summary>
internal sealed class LookExample
{
    private const double Spread = 7;

    private readonly PixelView picture;
    private readonly double quality;
    private readonly Point finer, coarser;

    public LookExample(PixelView picture, double quality, VisualWeights weights)
    {
        (this.picture, this.quality) = (picture, quality);
        (finer, coarser) = (Code(quality + Spread, weights), Code(quality - Spread, weights));
    }

    /// <summary>Whether both metrics follow the size here, as they do unless the picture is nearly blank.</summary>
    public bool IsTelling => finer.Size > coarser.Size + 0.1 && finer.Ssimulacra2 < coarser.Ssimulacra2 - 0.1 && finer.Butteraugli < coarser.Butteraugli - 0.1;

    /// <summary>By each metric, the logarithm of the size with these weights over the size at which the first ones look as good.</summary>
    public (double Ssimulacra2, double Butteraugli) Excess(VisualWeights weights)
    {
        Point point = Code(quality, weights);
        return (Over(at => at.Ssimulacra2), Over(at => at.Butteraugli));

        double Over(Func<Point, double> error) => point.Size - double.Lerp(finer.Size, coarser.Size, (error(point) - error(finer)) / (error(coarser) - error(finer)));
    }

    private Point Code(double at, VisualWeights weights)
    {
        byte[] file = Wavelet.Encode(picture, new EncodeOptions { Target = Target.Quality(at), Tune = Tune.Visual, VisualWeights = weights, Threads = 1 });
        using DecodedImage decoded = Wavelet.Decode(file, new() { Threads = 1 });
        double error = 100 - Ssimulacra2.Of(picture, decoded.View)!.Value;
        return new(Math.Log(file.Length), Math.Log(error + 1e-3), Math.Log(Butteraugli.Distance(picture, decoded.View) + 1e-3));
    }

    // All three are logarithms, in which the curves are nearly straight.
    private readonly record struct Point(double Size, double Ssimulacra2, double Butteraugli);
}
