namespace WaveletCodec.Training.Learning;

/// <summary>What passes through a layer on some examples: how its inputs vary together, and how far its sums reach.</summary>
internal sealed unsafe class LayerSurvey(Arena arena, TrainedLayer layer)
{
    private const int Bins = 512, Stretch = 64;
    private const float BinWidth = TrainedLayer.LargestActivation / Bins;

    private readonly int width = layer.InputWidth, taps = layer.Taps.Length;
    private readonly float* products = arena.Allocate<float>(layer.Taps.Length * layer.Taps.Length * layer.InputWidth * layer.InputWidth);
    private readonly double[] sums = new double[layer.InputCount];
    private readonly int[,] histograms = new int[layer.OutputCount, Bins];
    private long count;

    /// <summary>For each output, the largest magnitude of its sum.</summary>
    public float[] Extremes { get; } = new float[layer.OutputCount];

    /// <summary>Takes in a batch whose outputs are made, and not yet rectified.</summary>
    public void Add(float* source, int places)
    {
        for (int place = 0; place < places; place += Stretch)
        {
            for (int pair = 0; pair < taps * taps; pair++)
            {
                float* first = source + ((nint)(place + layer.Taps[pair / taps]) * width), second = source + ((nint)(place + layer.Taps[pair % taps]) * width);
                Matrix.MultiplyAdd(first, 1, width, second, products + (pair * width * width), pair / taps <= pair % taps ? width : 0, Math.Min(Stretch, places - place), width);
            }
        }

        for (int place = 0; place < places; place++, count++)
        {
            for (int input = 0; input < layer.InputCount; input++)
            {
                sums[input] += source[(place * width) + input];
            }

            for (int output = 0; output < layer.OutputCount; output++)
            {
                float sum = layer.Outputs[(place * layer.OutputWidth) + output];
                Extremes[output] = Math.Max(Extremes[output], Math.Abs(sum));
                histograms[output, Math.Clamp((int)(sum / BinWidth), 0, Bins - 1)] += sum > 0 ? 1 : 0;
            }
        }
    }

    public double Mean(int input) => sums[input] / count;

    /// <summary>The share of places at which an output is above zero.</summary>
    public double Activity(int output) => Enumerable.Range(0, Bins).Sum(bin => (double)histograms[output, bin]) / count;

    public double Covariance(int firstTap, int first, int secondTap, int second) => firstTap > secondTap
        ? Covariance(secondTap, second, firstTap, first)
        : ((double)products[(((((firstTap * taps) + secondTap) * width) + first) * width) + second] / count) - (Mean(first) * Mean(second));

    /// <summary>The value of an output that a byte of 255 should stand for, to lose least by clipping and rounding together.</summary>
    public float BestTop(int output) => BinWidth * Enumerable.Range(8, (Bins / 4) - 7).Select(top => 4 * top).MinBy(top =>
    {
        double error = 0;
        for (int bin = 0; bin < Bins; bin++)
        {
            error += histograms[output, bin] * (bin < top ? top * top / (255.0 * 255 * 12) : (bin + 1.0 - top) * (bin + 1.0 - top));
        }

        return error;
    });
}
