namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>The keys that occur in an encoder's channel. Those of 8 or 16 bits are listed at once, and wider ones are read by rows when they are wanted.</summary>
internal sealed unsafe class ChannelKeys
{
    // Among this many samples, a set of values that is small enough to list repeats itself more often than one time in 32.
    private const int Trial = 1 << 14;

    private readonly uint* row;
    private uint[]? distinct;
    private int moreThan;

    public ChannelKeys(Arena arena, ChannelSamples samples)
    {
        Samples = samples;
        row = arena.Allocate<uint>(samples.Width);
        distinct = samples.Format.Bits <= 16 ? FindPatterns(samples) : null;
        if (distinct is [var least, ..] && (least < samples.Allowed.Least || distinct[^1] > samples.Allowed.Most))
        {
            SampleFormat format = samples.Format;
            throw new ArgumentException(
                $"A sample is {format.Value(least < samples.Allowed.Least ? least : distinct[^1])}, but the image's samples run from {format.Value(samples.Allowed.Least)} to {format.Value(samples.Allowed.Most)}.");
        }
    }

    public ChannelSamples Samples { get; }

    /// <summary>In how many parts all keys can be seen, some of them more than once.</summary>
    public int Parts => distinct is null ? Samples.Height : 1;

    /// <summary>It is valid until the next.</summary>
    public ReadOnlySpan<uint> Part(int index) => distinct ?? Row(index);

    /// <summary>It is valid until the next.</summary>
    public ReadOnlySpan<uint> Row(int y)
    {
        Samples.Read(Samples.Row(y), row);
        return new(row, Samples.Width);
    }

    /// <summary>Every key, in order, or null if there are more than a list is worth.</summary>
    public uint[]? Distinct(long worth)
    {
        int most = (int)Math.Min(worth, Math.Min((Samples.Count / 3) + 2, TableMap.MostKeys));
        if (distinct is not null || most <= moreThan)
        {
            return distinct;
        }

        KeySet set = new(0);
        for (int y = 0; y < Samples.Height; y++)
        {
            set.Add(Row(y));
            bool seldomRepeats = set.Count > Trial && set.Count > (y + 1L) * Samples.Width * 31 / 32;
            if (set.Count > most || seldomRepeats)
            {
                moreThan = seldomRepeats ? int.MaxValue : most;
                return null;
            }
        }

        return distinct = set.Sorted();
    }

    private static uint[] FindPatterns(ChannelSamples samples)
    {
        using var arena = new Arena();
        bool* occurs = arena.Allocate<bool>(1 << samples.Format.Bits);
        for (int y = 0; y < samples.Height; y++)
        {
            samples.Flag(samples.Row(y), occurs);
        }

        List<uint> found = [];
        SampleFormat format = samples.Format;
        for (uint key = 0; key <= format.AllBits; key++)
        {
            if (occurs[format.BitsOf(key)])
            {
                found.Add(key);
            }
        }

        return [.. found];
    }
}
