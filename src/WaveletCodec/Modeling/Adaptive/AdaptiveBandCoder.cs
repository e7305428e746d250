using WaveletCodec.Entropy;
using WaveletCodec.Quantization;
using WaveletCodec.Tiles;

namespace WaveletCodec.Modeling.Adaptive;

/// <summary>The untrained coder: first which coefficients of a run are not zero, then the magnitude and sign of those.</summary>
internal sealed unsafe class AdaptiveBandCoder : IBandCoder
{
    private const int Capacity = (BlockMap.LongestRun + 1) * Kernel.Lanes;

    private readonly Arena arena;
    private readonly bool isLossless;
    private readonly AdaptiveStatistics statistics;
    private readonly Dictionary<Band, AdaptiveContexts[]> contextsByBand = [];
    private readonly float* sizes;
    private readonly int* zeroContexts, signContexts, indices, nonzero;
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
        nonzero = arena.Allocate<int>(Capacity);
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
            CodeValues<TCoder, T>(ref coder, band.Channel, statistics.Signs(band.Channel, band.Index, run.Parity), count, row, run);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private int CodeZeroFlags<TCoder>(ref TCoder shared, int* chances, int count)
        where TCoder : struct, IRangeCoder
    {
        TCoder coder = shared;
        int* next = nonzero, contextOf = zeroContexts, indexOf = indices;
        for (nint lane = 0; lane < count; lane++)
        {
            *next = (int)lane;
            int flag = TCoder.IsEncoder ? Unsafe.BitCast<bool, byte>(indexOf[lane] != 0) : 0;
            next += (uint)Codes.AdaptiveBit(ref coder, ref chances[(uint)contextOf[lane]], AdaptiveStatistics.ZeroInertia, flag);
        }

        shared = coder;
        return (int)(next - nonzero);
    }

    [MethodImpl(Kernel.Hot)]
    private void CodeValues<TCoder, T>(ref TCoder shared, int channel, int* signChances, int count, float* row, Run run)
        where TCoder : struct, IRangeCoder
        where T : struct, IFloats<T>
    {
        TCoder coder = shared;
        for (int item = 0; item < count; item++)
        {
            int lane = nonzero[item], index = TCoder.IsEncoder ? indices[lane] : 0;
            int size = float.ConvertToIntegerNative<int>(sizes[lane]), shift = AdaptiveStatistics.Shift(size);
            int excess = (index ^ (index >> 31)) - (index >> 31) - 1;
            float* edges = statistics.Magnitudes(channel, size);
            int symbol = coder.Symbol<T>(edges, Math.Min(excess >> shift, SymbolTables.Edges));
            statistics.Learn<T>(edges, symbol);
            if (symbol == SymbolTables.Edges)
            {
                (coder, excess) = Codes.Golomb(coder, shift + 3, excess - (symbol << shift));
                excess = Math.Min(excess + (symbol << shift), Codes.LargestIndex - 1);
            }
            else
            {
                excess = shift == 0 ? symbol : (symbol << shift) + coder.Bits(shift, excess - (symbol << shift));
            }

            int isNegative = Codes.AdaptiveBit(ref coder, ref signChances[signContexts[lane]], AdaptiveStatistics.SignInertia, index >>> 31);
            row[run.Place(lane)] = ((excess + 1) ^ -isNegative) + isNegative;
        }

        shared = coder;
    }
}
