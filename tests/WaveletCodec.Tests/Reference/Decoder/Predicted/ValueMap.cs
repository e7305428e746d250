namespace WaveletCodec.Tests.Reference;

/// <summary>Section 16, "A channel's head": the four maps.</summary>
/// <param name="Last">The highest number.</param>
/// <param name="Key">The key of a number and its extra bits.</param>
/// <param name="ExtraBits">How many of those a number has, or null if no number has any.</param>
internal sealed record ValueMap(long Last, Func<long, long, long> Key, Func<long, int>? ExtraBits = null)
{
    public static ValueMap Read(LaneDecoder decoder, Keys keys, int places)
    {
        long kind = decoder.Bits(2), least = decoder.Bits(keys.N), most = Math.Max(decoder.Bits(keys.N), least);
        return kind switch
        {
            1 => Table(decoder, least, most, places),
            2 => Grid(decoder, keys, least, most),
            3 when keys.Format.IsFloat => Floats(decoder, keys, least, most),
            _ => Stride(Math.Min(decoder.Number() + 1, uint.MaxValue), least, most),
        };
    }

    private static ValueMap Stride(long stride, long least, long most) => new((most - least) / stride, (v, _) => least + v * stride);

    private static ValueMap Table(LaneDecoder decoder, long least, long most, int places)
    {
        long count = Math.Min(decoder.Number() + 1, Math.Min(places, 1 << 17)), gap = 0;
        var lengths = new LaneDecoder.LearningBit[32];
        List<long> entries = [least];
        while (entries.Count < count)
        {
            long z = (uint)decoder.Number(lengths);
            gap += z % 2 == 0 ? z / 2 : -(z + 1) / 2;
            entries.Add(Math.Min((uint)(entries[^1] + gap), most));
        }

        return new(count - 1, (v, _) => entries[(int)v]);
    }

    private static ValueMap Grid(LaneDecoder decoder, Keys keys, long least, long most)
    {
        double start = Double(), pitch = Double();
        return new(Math.Min(decoder.Number(), uint.MaxValue), (v, _) => Math.Clamp(keys.OfValue(start + v * pitch), least, most));

        double Double() => BitConverter.Int64BitsToDouble(decoder.Bits(32) + (decoder.Bits(32) << 32)) is var value && double.IsFinite(value) ? value : 0;
    }

    private static ValueMap Floats(LaneDecoder decoder, Keys keys, long least, long most)
    {
        int mantissa = keys.N == 16 ? 10 : 23, zeros = (int)Math.Min(decoder.Bits(5), mantissa), knee = (int)Math.Max(decoder.Bits(8), 1), m = mantissa - zeros;
        return new(Place(most) - Place(least), Key, knee > 1 ? Dropped : null);

        long Place(long key)
        {
            long a = keys.Bits(key) % keys.Sign >> zeros, e = Math.Clamp(a >> m, 1, knee), s = (a - ((e - 1) << m)) >> (int)Math.Min(knee - e, 63);
            return keys.Bits(key) >= keys.Sign ? -1 - s : s;
        }

        long Size(long v) => v + Place(least) is var p && p < 0 ? -1 - p : p;

        int Dropped(long v) => Size(v) == 0 && knee > 1 ? keys.N - 1 - zeros : Math.Clamp(m - (int)long.Log2(Math.Max(Size(v), 1)), 0, knee - 1);

        long Key(long v, long extra)
        {
            long a = extra + (Size(v) == 0 ? 0 : ((long)(knee - Dropped(v) - 1) << m) + (Size(v) << Dropped(v)));
            return keys.Of((a << zeros) % keys.Sign + (v + Place(least) < 0 ? keys.Sign : 0));
        }
    }
}
