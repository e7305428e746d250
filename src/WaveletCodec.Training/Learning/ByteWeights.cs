using WaveletCodec.Networks;

namespace WaveletCodec.Training.Learning;

/// <summary>The numbers of a <see cref="ByteLayer"/>, rounded from a trained layer.</summary>
internal sealed record ByteWeights(short[] Biases, short[] Gains, sbyte[] Weights)
{
    // Sums wrap around, so they get this much more room than the surveyed examples needed.
    private const float Headroom = 1.75f;

    public int Inputs => Weights.Length / Biases.Length;

    /// <summary>Rounds a network's layers from <paramref name="first"/> on.</summary>
    /// <param name="network">The network.</param>
    /// <param name="surveys">One for each of its layers.</param>
    /// <param name="first">The first layer to round.</param>
    /// <param name="inputUnits">What 1 counts as in each of that layer's input bytes.</param>
    /// <param name="inputZero">The byte of an input that is 0.</param>
    /// <param name="outputUnit">What 1 counts as in the last layer's outputs.</param>
    public static ByteWeights[] Round(TrainedNetwork network, LayerSurvey[] surveys, int first, float[] inputUnits, int inputZero, float outputUnit)
    {
        var rounded = new List<ByteWeights>();
        for (int index = first; index < surveys.Length; index++)
        {
            TrainedLayer layer = network.Layers[index];
            float[] units = layer == network.Last ? [.. Enumerable.Repeat(outputUnit, layer.OutputCount)] : HiddenUnits(surveys[index]);
            rounded.Add(Round(layer, surveys[index], inputUnits, inputZero, units, mayShrink: layer != network.Last));
            (inputUnits, inputZero) = (units, 0);
        }

        return [.. rounded];
    }

    public static float[] HiddenUnits(LayerSurvey survey) => [.. survey.Extremes.Select((_, output) => 255 / survey.BestTop(output))];

    public ByteLayer ToLayer() => new(Inputs, Biases, Gains, Weights);

    /// <summary>Writes what <see cref="ByteLayer.Read"/> reads.</summary>
    public void Write(BinaryWriter file)
    {
        Array.ForEach<short>([(short)Inputs, (short)Biases.Length, .. Biases, .. Gains], file.Write);
        Array.ForEach(Weights, file.Write);
    }

    // Each weight's rounding error is passed on to the inputs that vary with its own (Frantar and others, 2022), and the rest to the bias.
    private static ByteWeights Round(TrainedLayer layer, LayerSurvey survey, float[] inputUnits, int inputZero, float[] outputUnits, bool mayShrink)
    {
        int channels = layer.InputCount, inputs = layer.Taps.Length * channels, outputs = layer.OutputCount;
        double[,] feedback = Feedback(survey, inputUnits, inputs);
        var result = new ByteWeights(new short[outputs], new short[outputs], new sbyte[inputs * outputs]);
        for (int output = 0; output < outputs; output++)
        {
            double[] weights = [.. Enumerable.Range(0, inputs).Select(input => (double)layer.Weight(input / channels, input % channels, output) / inputUnits[input % channels])];
            double sumUnit = Math.Min(PairWeights.Largest / (weights.Max(Math.Abs) + 1e-9), short.MaxValue / Headroom / Math.Max(survey.Extremes[output], 0.5));
            outputUnits[output] = mayShrink ? (float)Math.Min(outputUnits[output], sumUnit) : outputUnits[output];
            result.Gains[output] = (short)Math.Min(Math.Ceiling(32768 * outputUnits[output] / sumUnit), short.MaxValue);
            sumUnit = 32768.0 * outputUnits[output] / result.Gains[output];
            double bias = layer.Biases[output] * sumUnit;
            double[] errors = new double[inputs];
            for (int input = 0; input < inputs; input++)
            {
                double wanted = weights[input] * sumUnit, aim = wanted;
                for (int earlier = 0; earlier < input; earlier++)
                {
                    aim += feedback[earlier, input] * errors[earlier];
                }

                sbyte weight = result.Weights[(input * outputs) + output] = (sbyte)Math.Clamp(Math.Round(aim), -PairWeights.Largest, PairWeights.Largest);
                errors[input] = wanted - weight;
                bias += (errors[input] * survey.Mean(input % channels) * inputUnits[input % channels]) - (weight * inputZero);
            }

            result.Biases[output] = (short)(long)Math.Round(bias);
        }

        return result;
    }

    // U of the inputs' covariance U D U', with D on its diagonal.
    private static double[,] Feedback(LayerSurvey survey, float[] units, int inputs)
    {
        const double Damping = 1.02, RoundingNoise = 1;
        int channels = units.Length;
        double[,] factor = new double[inputs, inputs];
        for (int column = inputs - 1; column >= 0; column--)
        {
            for (int row = column; row >= 0; row--)
            {
                double rest = survey.Covariance(row / channels, row % channels, column / channels, column % channels) * units[row % channels] * units[column % channels];
                rest = row == column ? (Math.Abs(rest) * Damping) + RoundingNoise : rest;
                for (int later = column + 1; later < inputs; later++)
                {
                    rest -= factor[row, later] * factor[column, later] * factor[later, later];
                }

                factor[row, column] = row == column ? Math.Max(rest, RoundingNoise) : rest / factor[column, column];
            }
        }

        return factor;
    }
}
