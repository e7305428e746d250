namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>Some samples of a channel, each with three neighbours, from which an encoder estimates what a map would cost.</summary>
internal sealed class Probes
{
    private const int MostProbes = 1024, OddValueBits = 24;

    private readonly (uint Here, uint Left, uint Above, uint Corner)[] probes;
    private readonly long samples;

    public Probes(ChannelSamples channel)
    {
        samples = channel.Count;
        probes = new (uint, uint, uint, uint)[Math.Min(samples, MostProbes)];
        for (int index = 0; index < probes.Length; index++)
        {
            // Even steps down, and steps of the golden ratio across, fall in with no pattern of a picture.
            int x = (int)(((index * 0x9E3779B9L) & uint.MaxValue) * channel.Width >> 32), y = (int)((long)index * channel.Height / probes.Length);
            (int left, int up) = (Math.Max(x - 1, 0), Math.Max(y - 1, 0));
            probes[index] = (channel[x, y], channel[left, y], channel[x, up], channel[left, up]);
        }
    }

    /// <summary>The bits of the whole channel, up to a constant, if levels were predicted from a plane through the three neighbours.</summary>
    public double Cost(ValueMap map, int bound, Survey survey)
    {
        Ordinary ordinary = survey.Ordinary;
        double bits = 0;
        int shift = map.Shift;
        foreach (var (here, left, above, corner) in probes)
        {
            if (!ordinary.Has(here))
            {
                bits += here == left ? 0 : 4;
                continue;
            }

            long number = map.Number(here);
            long error = ordinary.Has(left) && ordinary.Has(above) && ordinary.Has(corner)
                ? number - map.Number(left) - map.Number(above) + map.Number(corner)
                : 0;
            bits += PortableMath.Log2(1 + (2f * (Math.Abs(error) >> shift) / ((2 * bound) + 1))) + shift + map.ExtraBits(number);
        }

        return (bits * samples / probes.Length) + map.CostInBits + (survey.OddValues * OddValueBits);
    }

    /// <summary>Sets aside a value that fills areas, whose raw bits would be wasted, and values far beyond the others, which would cause some.</summary>
    public Ordinary Narrow(Ordinary ordinary, SampleFormat format)
    {
        var flat = probes.Where(probe => probe == (probe.Here, probe.Here, probe.Here, probe.Here) && ordinary.Has(probe.Here));
        var (filler, count) = flat.CountBy(probe => probe.Here).DefaultIfEmpty().MaxBy(pair => pair.Value);
        Ordinary narrowed = count > probes.Length / 200 ? ordinary with { Filler = filler } : ordinary;
        double[] values = [.. probes.Select(probe => probe.Here).Where(narrowed.Has).Order().Select(format.Value)];
        if (values.Length == 0)
        {
            return narrowed;
        }

        double low = values[values.Length / 100], high = values[^(1 + (values.Length / 100))], margin = 8 * (high - low);
        return narrowed with { Least = Math.Max(ordinary.Least, format.Nearest(low - margin)), Most = Math.Min(ordinary.Most, format.Nearest(high + margin)) };
    }
}
