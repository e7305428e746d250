using System.Runtime.Intrinsics;

namespace WaveletCodec.Entropy;

/// <summary>
/// What both ends of the lane coder share. It is interleaved rANS (Duda 2013, Giesen 2014): symbol <c>i</c> of a chunk belongs to
/// lane <c>i mod lanes</c>, and each lane has a state of 32 bits that is refilled 16 at a time from one common stream. So as many
/// symbols as there are lanes decode at once, and how a caller cuts its symbols into batches never changes the bytes.
/// </summary>
/// <remarks>A chunk is a byte with the logarithm of its count of lanes, each lane's state, and the words. It is empty if every symbol holds slot 0.</remarks>
internal static unsafe class LaneCode
{
    /// <summary>Probabilities are counted in parts of <c>2^Precision</c>, which are called slots.</summary>
    public const int Precision = 15, Total = 1 << Precision;

    public const int MostLanes = 32, VectorLanes = 8;

    /// <summary>A state below this takes another word.</summary>
    public const uint LeastState = 1 << 16;

    /// <summary>For each set of eight lanes, the byte shuffle that deals consecutive words out to them.</summary>
    public static readonly Vector128<byte>* Deal = Shuffles(isDealing: true);

    /// <summary>For each set of eight lanes, the byte shuffle that collects their words at the end of a vector.</summary>
    public static readonly Vector128<byte>* Collect = Shuffles(isDealing: false);

    /// <summary>For each set of eight lanes, their numbers in rising order, a byte each.</summary>
    public static readonly ulong* Places = ListPlaces();

    /// <summary>A symbol's slots as one number. The frequency is at least 1, and the two add up to at most <see cref="Total"/>.</summary>
    [MethodImpl(Kernel.Inline)]
    public static uint Interval(int start, int frequency) => (uint)(start | (frequency << 16));

    /// <summary>The interval of up to 15 raw bits. A decoder finds them as <c>slot >> (Precision - count)</c>.</summary>
    [MethodImpl(Kernel.Inline)]
    public static uint RawBits(int count, int value) => Interval(value << (Precision - count), Total >> count);

    [MethodImpl(Kernel.Inline)]
    public static uint Bit(int chanceOfZero, int bit) => Interval(chanceOfZero & -bit, chanceOfZero + ((Total - (2 * chanceOfZero)) & -bit));

    private static ulong* ListPlaces()
    {
        var places = (ulong*)RuntimeHelpers.AllocateTypeAssociatedMemory(typeof(LaneCode), sizeof(ulong) << VectorLanes);
        places[0] = 0;
        for (int set = 1; set < 1 << VectorLanes; set++)
        {
            places[set] = (places[set & (set - 1)] << 8) | (uint)int.TrailingZeroCount(set);
        }

        return places;
    }

    private static Vector128<byte>* Shuffles(bool isDealing)
    {
        const int Sets = 1 << VectorLanes;
        var words = (ushort*)RuntimeHelpers.AllocateTypeAssociatedMemory(typeof(LaneCode), Sets * sizeof(Vector128<byte>));
        new Span<ushort>(words, Sets * VectorLanes).Fill(ushort.MaxValue);
        for (int set = 0; set < Sets; set++)
        {
            for (int lane = 0, word = isDealing ? 0 : VectorLanes - int.PopCount(set); lane < VectorLanes; word += (set >> lane++) & 1)
            {
                if (((set >> lane) & 1) != 0)
                {
                    words[(set * VectorLanes) + (isDealing ? lane : word)] = (ushort)(0x0100 + (0x0202 * (isDealing ? word : lane)));
                }
            }
        }

        return (Vector128<byte>*)words;
    }
}
