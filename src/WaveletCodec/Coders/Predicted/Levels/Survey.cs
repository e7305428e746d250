namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>Which keys are a channel's ordinary samples: those of a range, but for two values. The rest become <see cref="Gaps"/>.</summary>
/// <param name="Least">The lowest ordinary key.</param>
/// <param name="Most">The highest one.</param>
/// <param name="NoData">The keys of the value for no data. Zero has two.</param>
/// <param name="Filler">A key that fills whole areas, or -1.</param>
internal readonly record struct Ordinary(uint Least, uint Most, (long Least, long Most) NoData, long Filler = -1)
{
    /// <summary>All finite values but the one for no data.</summary>
    public static Ordinary Of(SampleFormat format, double? noData)
    {
        (long Least, long Most) keys = (-1, -1);
        if (noData is { } value && !double.IsNaN(value) && (format.IsFloat || format.Value(format.Nearest(value)) == value))
        {
            uint key = format.Nearest(value);
            keys = format.IsFloat && format.Value(key) == 0 ? (format.SignBit - 1, format.SignBit) : (key, key);
        }

        return format.IsFloat
            ? new(format.Nearest(double.NegativeInfinity) + 1, format.Nearest(double.PositiveInfinity) - 1, keys)
            : new(0, format.AllBits, keys);
    }

    [MethodImpl(Kernel.Inline)]
    public bool Has(uint key) => key - Least <= Most - Least && key != NoData.Least && key != NoData.Most && key != Filler;
}

/// <summary>What an encoder finds out about a channel's ordinary samples, to choose their <see cref="ValueMap"/>.</summary>
internal sealed class Survey
{
    private uint? anchor;

    public Survey(ChannelSamples samples, Ordinary ordinary, uint[]? distinct)
    {
        (Ordinary, Distinct) = (ordinary, distinct is null ? null : Array.FindAll(distinct, ordinary.Has));
        uint[] keys = distinct ?? new uint[samples.Width];
        for (int y = 0; y < (distinct is null ? samples.Height : 1); y++)
        {
            if (distinct is null)
            {
                samples.ReadRow(y, keys);
            }

            Add(keys, samples.Format);
        }
    }

    public Ordinary Ordinary { get; }

    /// <summary>The keys that occur, in order, or null if there are very many.</summary>
    public uint[]? Distinct { get; }

    public uint Least { get; private set; } = uint.MaxValue;

    public uint Most { get; private set; }

    /// <summary>The greatest common divisor of the keys' differences, or 0 if there are none.</summary>
    public uint Stride { get; private set; }

    /// <summary>The bits that are set in any sample.</summary>
    public uint UsedBits { get; private set; }

    /// <summary>About how many different values are set aside.</summary>
    public int OddValues { get; private set; }

    /// <summary>Every key of a channel, in order, unless a list of them could not pay.</summary>
    public static uint[]? FindDistinct(ChannelSamples samples)
    {
        if (samples.Format.Bits <= 16)
        {
            bool[] occurs = samples.FindPatterns();
            List<uint> found = [];
            for (uint key = 0; key < occurs.Length; key++)
            {
                if (occurs[samples.Format.BitsOf(key)])
                {
                    found.Add(key);
                }
            }

            return [.. found];
        }

        // Among this many samples, a set of values that is small enough repeats itself more often than one time in 32.
        const int Trial = 1 << 14;
        int most = (int)Math.Min((samples.Count / 3) + 2, TableMap.MostKeys);
        KeySet set = new(most + samples.Width);
        uint[] keys = new uint[samples.Width];
        for (int y = 0; y < samples.Height; y++)
        {
            samples.ReadRow(y, keys);
            foreach (uint key in keys)
            {
                set.Add(key);
            }

            if (set.Count > most || (set.Count > Trial && set.Count > (y + 1L) * samples.Width * 31 / 32))
            {
                return null;
            }
        }

        return [.. set.Keys.Order()];
    }

    [MethodImpl(Kernel.Hot)]
    private void Add(ReadOnlySpan<uint> keys, SampleFormat format)
    {
        (Ordinary ordinary, uint least, uint most, uint used, long latestOdd) = (Ordinary, Least, Most, UsedBits, -1);
        foreach (uint key in keys)
        {
            if (!ordinary.Has(key))
            {
                (OddValues, latestOdd) = (OddValues + (key == latestOdd ? 0 : 1), key);
                continue;
            }

            (least, most, used) = (Math.Min(least, key), Math.Max(most, key), used | format.BitsOf(key));
            for (uint rest = Stride == 1 ? 0 : (uint)Math.Abs((long)key - (anchor ??= key)); rest != 0;)
            {
                (Stride, rest) = (rest, Stride % rest);
            }
        }

        (Least, Most, UsedBits) = (least, most, used);
    }
}
