using WaveletCodec.Bands;
using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Format1;

/// <summary>
/// A run's contexts and indices, all at fixed offsets from one pointer. Its reader goes through it three times, each time over fewer
/// coefficients, which keeps branches out of the loops: <see cref="ZeroFlags"/>, <see cref="Signs"/> and <see cref="Magnitudes"/>.
/// Each pass takes half a run at a time, and hands the next a bit for each lane that is left.
/// </summary>
internal readonly unsafe struct AdaptiveRun(int* first)
{
    private const int Half = 64, Capacity = BlockMap.LongestRun * Kernel.Lanes;

    public AdaptiveRun(Arena arena)
        : this(arena.Allocate<int>(4 * Capacity))
    {
    }

    public int* ZeroContexts => first;

    public int* SignContexts => first + Capacity;

    public float* Sizes => (float*)first + (2 * Capacity);

    public int* Indices => first + (3 * Capacity);

    /// <summary>The same from a later lane on.</summary>
    public AdaptiveRun From(nint lane) => new(first + lane);

    /// <summary>Puts the indices in <paramref name="row"/>, which is zero so far.</summary>
    [MethodImpl(Kernel.Inline)]
    public void Read<T>(ref RangeDecoder decoder, AdaptiveStatistics statistics, Band band, Run run, float* row)
        where T : struct, IFloats<T>
    {
        int count = band.Count(run.Blocks, run.Parity);
        int* zeros = statistics.Zeros(band.Channel), ones = statistics.Ones(band.Channel), signs = statistics.Signs(band.Channel, band.Index, run.Parity);
        ulong low = ZeroFlags.Read(ref decoder, this, zeros, Math.Min(count, Half)), high = ZeroFlags.Read(ref decoder, From(Half), zeros, count - Half);
        if ((low | high) == 0)
        {
            return;
        }

        for (int lane = 0; lane < Capacity; lane += T.Count)
        {
            default(T).Store(Indices + lane);
        }

        (low, high) = (Signs.Read(ref decoder, this, signs, ones, low), Signs.Read(ref decoder, From(Half), signs, ones, high));
        if ((low | high) != 0)
        {
            Magnitudes.Read<T>(ref decoder, this, statistics, band.Channel, low);
            Magnitudes.Read<T>(ref decoder, From(Half), statistics, band.Channel, high);
        }

        for (int lane = 0; lane < run.Lanes; lane += T.Count)
        {
            T.Load(Indices + lane).Store(row + run.Place(lane));
        }
    }
}
