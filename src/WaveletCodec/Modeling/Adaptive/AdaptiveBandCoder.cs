using WaveletCodec.Entropy;
using WaveletCodec.Quantization;
using WaveletCodec.Tiles;

namespace WaveletCodec.Modeling.Adaptive;

/// <summary>
/// The untrained coder. It goes through a run three times, each time over fewer coefficients, which keeps branches out of its
/// loops: which are not zero; their signs and which are more than one; and the magnitudes of those.
/// </summary>
internal sealed unsafe class AdaptiveBandCoder : IBandCoder
{
    private const int Capacity = (BlockMap.LongestRun + 1) * Kernel.Lanes;

    // The sum of three zero contexts whose expected magnitude is about a sixth.
    private const int QuietContexts = 3 * 10 * AdaptiveContexts.BalanceClasses;

    private readonly Arena arena;
    private readonly bool isLossless;
    private readonly AdaptiveStatistics statistics;
    private readonly Dictionary<Band, AdaptiveContexts[]> contextsByBand = [];
    private readonly float* sizes;
    private readonly int* zeroContexts, signContexts, indices, listed, firstEdges;
    private AdaptiveContexts[] contexts = [];
    private float* quantized;
    private nint toExact;

    public AdaptiveBandCoder(Arena arena, bool isLossless)
    {
        (this.arena, this.isLossless, statistics) = (arena, isLossless, new AdaptiveStatistics(arena));
        sizes = arena.Allocate<float>(Capacity);
        zeroContexts = arena.Allocate<int>(Capacity);
        signContexts = arena.Allocate<int>(Capacity);
        indices = arena.Allocate<int>(Capacity);
        firstEdges = arena.Allocate<int>(2 * Kernel.Lanes) + Kernel.Lanes;
        listed = arena.Allocate<int>(Capacity);
    }

    public Content Result => Content.Quantized;

    public float StepFactor => 1;

    public bool NeedsLowpass => false;

    public void Reset() => statistics.Reset();

    public void Prepare<T>(Band band)
        where T : struct, IFloats<T>
    {
        BlockEnergy.Mark<T>(band, DeadZone.BlockThreshold, isLossless ? 0 : DeadZone.LeastBlockEnergy);
        toExact = (nint)(band.Exact - band.Quantized);
    }

    public void Code<TCoder, T>(ref TCoder coder, Band band)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
        if (!contextsByBand.TryGetValue(band, out var known))
        {
            contextsByBand[band] = known = [new(arena, band, 0), new(arena, band, 1)];
        }

        contexts = known;
        quantized = band.Quantized;
        foreach (Run run in new RunOrder(band))
        {
            CodeRun<TCoder, T>(ref coder, band, run);
            if (coder.IsExhausted)
            {
                band.Discard(Result, run.Y);
                return;
            }
        }
    }

    private void CodeRun<TCoder, T>(ref TCoder coder, Band band, Run run)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
        float* row = quantized + band.Planes.Offset(run.Parity, run.Y);
        contexts[run.Parity].Classify<T>(row, band, run, sizes, zeroContexts, signContexts);
        if (TCoder.IsEncoder)
        {
            DeadZone.Quantize<T>(row + toExact, run, sizes, isLossless, indices);
        }

        int count = CodeZeroFlags(ref coder, statistics.Zeros(band.Channel), band.Count(run.Blocks, run.Parity));
        if (count > 0)
        {
            count = CodeSigns(ref coder, statistics.Signs(band.Channel, band.Index, run.Parity), statistics.Ones(band.Channel), count, row, run);
            CodeMagnitudes<TCoder, T>(ref coder, band.Channel, count, row, run);
        }
    }

    /// <summary>Lists the coefficients that are not zero, and returns their count.</summary>
    [MethodImpl(Kernel.Hot)]
    private int CodeZeroFlags<TCoder>(ref TCoder shared, int* chances, int count)
        where TCoder : struct, IRangeCoder
    {
        TCoder coder = shared;
        int* next = listed, contextOf = zeroContexts, indexOf = indices;
        for (nint lane = 0, end; lane < count;)
        {
            end = Math.Min(lane + Kernel.Lanes, count);

            // Where nearly all are zero, a branch that is seldom mispredicted beats waiting for each bit.
            if (contextOf[lane + 3] + contextOf[lane + 8] + contextOf[lane + 13] < QuietContexts)
            {
                while (lane < end && Codes.TryAdaptiveZero(ref coder, ref chances[(uint)contextOf[lane]], AdaptiveStatistics.Inertia, TCoder.IsEncoder ? indexOf[lane] : 0))
                {
                    lane++;
                }
            }

            for (; lane < end; lane++)
            {
                *next = (int)lane;
                int flag = TCoder.IsEncoder ? Unsafe.BitCast<bool, byte>(indexOf[lane] != 0) : 0;
                next += (uint)Codes.AdaptiveBit(ref coder, ref chances[(uint)contextOf[lane]], AdaptiveStatistics.Inertia, flag);
            }
        }

        shared = coder;
        return (int)(next - listed);
    }

    /// <summary>Writes 1 or -1 for each listed coefficient, and shortens the list to those that are larger.</summary>
    [MethodImpl(Kernel.Hot)]
    private int CodeSigns<TCoder>(ref TCoder shared, int* signChances, int* oneChances, int count, float* row, Run run)
        where TCoder : struct, IRangeCoder
    {
        TCoder coder = shared;
        int* next = listed;
        for (int* item = listed, end = item + count; item < end; item++)
        {
            int lane = *next = *item, index = TCoder.IsEncoder ? indices[lane] : 0;
            int isNegative = Codes.AdaptiveBit(ref coder, ref signChances[signContexts[lane]], AdaptiveStatistics.Inertia, index >>> 31);
            row[run.Place(lane)] = 1 - (2 * isNegative);
            next += (uint)Codes.AdaptiveBit(ref coder, ref oneChances[zeroContexts[lane]], AdaptiveStatistics.Inertia, Unsafe.BitCast<bool, byte>((uint)(index + 1) > 2));
        }

        shared = coder;
        return (int)(next - listed);
    }

    [MethodImpl(Kernel.Hot)]
    private void CodeMagnitudes<TCoder, T>(ref TCoder shared, int channel, int count, float* row, Run run)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
        TCoder coder = shared;
        for (int item = 0; item < count; item++)
        {
            int lane = listed[item], index = TCoder.IsEncoder ? indices[lane] : 0;
            int size = float.ConvertToIntegerNative<int>(sizes[lane]), shift = AdaptiveStatistics.Shift(size);
            int excess = (index ^ (index >> 31)) - (index >> 31) - 2;
            float* edges = statistics.Magnitudes(channel, size);
            int symbol = TCoder.IsEncoder ? -1 : coder.NearSymbol(SymbolTables.FirstEdges<T>(edges, firstEdges), 1, 0);
            symbol = symbol >= 0 ? symbol : coder.Symbol<T>(edges, Math.Min(excess >> shift, SymbolTables.Edges));
            statistics.Learn<T>(edges, symbol);
            if (symbol == SymbolTables.Edges)
            {
                (coder, excess) = Codes.Golomb(coder, shift + 3, excess - (symbol << shift));
                excess = Math.Min(excess + (symbol << shift), Codes.LargestIndex - 2);
            }
            else
            {
                excess = shift == 0 ? symbol : (symbol << shift) + coder.Bits(shift, excess - (symbol << shift));
            }

            row[run.Place(lane)] *= excess + 2;
        }

        shared = coder;
    }
}
