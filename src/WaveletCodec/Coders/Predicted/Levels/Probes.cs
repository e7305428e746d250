namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>Some samples of a channel, each with three neighbours, from which an encoder estimates what a map would cost.</summary>
internal sealed class Probes
{
    private const int MostProbes = 1024, OddValueBits = 24;

    // A probe is four keys: a sample, the one to its left, the one above, and the one at their corner.
    private const int Size = 4;

    private readonly uint[] keys;
    private readonly long samples;

    public Probes(ChannelSamples channel)
    {
        samples = channel.Count;
        keys = new uint[Size * Math.Min(samples, MostProbes)];
        for (int index = 0; index < Count; index++)
        {
            // Even steps down, and steps of the golden ratio across, fall in with no pattern of a picture.
            int x = (int)(((index * 0x9E3779B9L) & uint.MaxValue) * channel.Width >> 32), y = (int)((long)index * channel.Height / Count);
            (int left, int up) = (Math.Max(x - 1, 0), Math.Max(y - 1, 0));
            ((ReadOnlySpan<uint>)[channel[x, y], channel[left, y], channel[x, up], channel[left, up]]).CopyTo(keys.AsSpan(Size * index));
        }
    }

    private int Count => keys.Length / Size;

    /// <summary>The bits of the whole channel, up to a constant, if levels were predicted from a plane through the three neighbours.</summary>
    public double Cost(ValueMap map, int bound, Survey survey)
    {
        Ordinary ordinary = survey.Ordinary;
        uint[] numbers = [.. keys];
        int[] extras = new int[keys.Length];
        map.ToNumbers(numbers);
        map.CountExtras(numbers, extras);
        double bits = 0;
        for (int at = 0, shift = map.Shift; at < keys.Length; at += Size)
        {
            if (!ordinary.Has(keys[at]))
            {
                bits += keys[at] == keys[at + 1] ? 0 : 4;
                continue;
            }

            long error = ordinary.Has(keys[at + 1]) && ordinary.Has(keys[at + 2]) && ordinary.Has(keys[at + 3])
                ? (long)numbers[at] - numbers[at + 1] - numbers[at + 2] + numbers[at + 3]
                : 0;
            bits += PortableMath.Log2(1 + (2f * (Math.Abs(error) >> shift) / ((2 * bound) + 1))) + shift + extras[at];
        }

        return (bits * samples / Count) + map.CostInBits + (survey.OddValues * OddValueBits);
    }

    /// <summary>Sets aside a value that fills areas, whose raw bits would be wasted, and values far beyond the others, which would cause some.</summary>
    public Ordinary Narrow(Ordinary ordinary, SampleFormat format)
    {
        uint[] centres = [.. Enumerable.Range(0, Count).Select(probe => keys[Size * probe])];
        var flat = centres.Where((key, probe) => ordinary.Has(key) && !keys.AsSpan(Size * probe, Size).ContainsAnyExcept(key));
        var (filler, count) = flat.CountBy(key => key).DefaultIfEmpty().MaxBy(pair => pair.Value);
        Ordinary narrowed = count > Count / 200 ? ordinary with { Filler = filler } : ordinary;
        uint[] rest = Array.FindAll(centres, narrowed.Has);
        if (rest.Length == 0)
        {
            return narrowed;
        }

        Array.Sort(rest);
        double low = format.Value(rest[rest.Length / 100]), high = format.Value(rest[^(1 + (rest.Length / 100))]), margin = 8 * (high - low);
        return narrowed with { Least = Math.Max(ordinary.Least, format.Nearest(low - margin)), Most = Math.Min(ordinary.Most, format.Nearest(high + margin)) };
    }
}
