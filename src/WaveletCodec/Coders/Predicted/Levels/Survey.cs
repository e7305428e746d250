using System.Numerics;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>What an encoder finds out about a channel's ordinary samples, to choose their <see cref="ValueMap"/>.</summary>
internal sealed class Survey
{
    private const int NoGrain = 1 << 9;

    private readonly SampleFormat format;
    private uint? anchor;

    // The lowest bit that is set in any float, as the biased exponent of the floats that are that far apart.
    private int grain = NoGrain;
    private bool hasNegativeZero;

    public Survey(ChannelKeys keys, Ordinary ordinary)
    {
        (format, Ordinary) = (keys.Samples.Format, ordinary);
        for (int part = 0; part < keys.Parts; part++)
        {
            Add(keys.Part(part));
        }
    }

    public Ordinary Ordinary { get; }

    public uint Least { get; private set; } = uint.MaxValue;

    public uint Most { get; private set; }

    /// <summary>The greatest common divisor of the differences between integers, or 0 if there are none.</summary>
    public uint Stride { get; private set; }

    /// <summary>The bits that are set in any float's magnitude.</summary>
    public uint UsedBits { get; private set; }

    /// <summary>The largest power of two of which all floats are whole multiples, or null if one is the negative zero, which no grid has.</summary>
    public double? Grain => hasNegativeZero || grain >= NoGrain ? null : format.Spacing(grain);

    /// <summary>About how many different values are set aside.</summary>
    public int OddValues { get; private set; }

    [MethodImpl(Kernel.Hot)]
    private void Add(ReadOnlySpan<uint> keys)
    {
        (Ordinary ordinary, SampleFormat type, uint least, uint most, uint used, int finest, long latestOdd) = (Ordinary, format, Least, Most, UsedBits, grain, -1);
        int mantissa = type.MantissaBits;
        foreach (uint key in keys)
        {
            if (!ordinary.Has(key))
            {
                (OddValues, latestOdd) = (OddValues + (key == latestOdd ? 0 : 1), key);
                continue;
            }

            (least, most) = (Math.Min(least, key), Math.Max(most, key));
            uint magnitude = type.Magnitude(key);
            if (magnitude != 0)
            {
                used |= magnitude;
                finest = Math.Min(finest, Math.Max((int)(magnitude >> mantissa), 1) + BitOperations.TrailingZeroCount(magnitude | (1u << mantissa)));
            }
            else if (type.IsFloat)
            {
                hasNegativeZero |= key < type.SignBit;
            }
            else if (Stride != 1)
            {
                Divide(key);
            }
        }

        (Least, Most, UsedBits, grain) = (least, most, used, finest);
    }

    private void Divide(uint key)
    {
        for (uint rest = (uint)Math.Abs((long)key - (anchor ??= key)); rest != 0;)
        {
            (Stride, rest) = (rest, Stride % rest);
        }
    }
}
