using WaveletCodec.Bands;
using WaveletCodec.Modeling;
using WaveletCodec.Modeling.Format1;
using WaveletCodec.Modeling.Tabled;
using WaveletCodec.Networks;
using WaveletCodec.Training.Learning;

namespace WaveletCodec.Training.Models;

/// <summary>Starts a network from that of model 1 or 2. Inputs which that lacks begin with no weight, and a narrower layer takes its first units.</summary>
internal sealed class HeadStart(bool isWide, bool isLossless)
{
    private readonly NetworkLayer[][] networks = LearnedModel.Shipped(isWide ? Model.LargeNetwork : Model.SmallNetwork, isLossless)!.Networks;

    public void Copy(int index, TrainedNetwork network)
    {
        NetworkLayer[] earlier = networks[index];
        (int Input, float Factor)[] sources = [.. Sources(index / 6, index / 2 % 3, index % 2, isWide)];
        network.Layers[0].Fill((input, output) => input < 0 ? earlier[0].Real(-1, output) : earlier[0].Real(sources[input].Input, output) * sources[input].Factor);
        for (int layer = 1; layer < earlier.Length - 1; layer++)
        {
            network.Layers[layer].Fill(earlier[layer].Real);
        }

        // The earlier outputs are the mean, the narrow scale, the spread, the wide weight, two dead zones, the zero's value and the outward shift.
        NetworkLayer last = earlier[^1];
        network.Last.Fill((input, output) => output switch
        {
            Outlook.MeanOutput => last.Real(input, 0),
            Outlook.ScaleOutput => last.Real(input, 1) + (0.4f * last.Real(input, 2)),
            Outlook.ShapeOutput => last.Real(input, 2),
            Outlook.ZeroOutput => last.Real(input, 6),
            Outlook.ZeroOutput + 1 => last.Real(input, 6) / 2,
            Outlook.OutwardOutput or Outlook.OutwardOutput + 1 => last.Real(input, 7),
            _ => 0,
        });
    }

    // For each input, the earlier one with the same meaning and the ratio of their units. There an octave was a half, and so was a value of one scale.
    private static IEnumerable<(int Input, float Factor)> Sources(int channel, int band, int parity, bool isWide)
    {
        const float Logarithm = ExampleBlock.InputUnit / InputKernel.Octave / 2, Value = 2 * Logarithm;
        var (was, now) = (FeatureSet.Of(channel, band, parity, isWide), Surroundings.Of(channel, band, parity, isWide));
        int firstValue = FeatureSet.FixedInputs + was.Magnitudes.Count, firstRegression = firstValue + was.Values.Count;
        return
        [
            (2, Logarithm), (3, Logarithm), (4, Logarithm), (5, Logarithm),
            .. now.Magnitudes.Select(group => group.Taps[0].Kind == PlaneKind.Parent
                ? (group.Taps.Length == 1 ? 0 : 1, Logarithm)
                : Match(was.Magnitudes.FindIndex(other => other.Taps.SequenceEqual(group.Taps)), FeatureSet.FixedInputs, Logarithm)),
            .. now.Values.Select(tap => Match(was.Values.IndexOf(tap), firstValue, Value)),
            .. now.Regressions.Select(fit => Match(was.Regressions.IndexOf(fit), firstRegression, Value)),
        ];

        static (int, float) Match(int item, int first, float factor) => item < 0 ? (0, 0) : (first + item, factor);
    }
}
