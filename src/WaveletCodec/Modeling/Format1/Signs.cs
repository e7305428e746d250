using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Format1;

/// <summary>Reads the signs of the coefficients that are not zero, and which of them are more than one.</summary>
internal static unsafe class Signs
{
    /// <summary>Gives each of the lanes 1 or -1. Returns those that are larger.</summary>
    [MethodImpl(Kernel.Hot)]
    public static ulong Read(ref RangeDecoder decoder, AdaptiveRun run, int* signChances, int* oneChances, ulong lanes)
    {
        ulong found = 0;
        for (; lanes != 0; lanes &= lanes - 1)
        {
            nint lane = (nint)ulong.TrailingZeroCount(lanes);
            found |= (ulong)(uint)ReadFirst(ref decoder, run.From(lane), signChances, oneChances) << (int)lane;
        }

        return found;
    }

    // Apart from the loop; see RangeDecoder.Bit.
    [MethodImpl(Kernel.Hot)]
    private static int ReadFirst(ref RangeDecoder shared, AdaptiveRun run, int* signChances, int* oneChances)
    {
        RangeDecoder decoder = shared;
        int isNegative = RangeCodes.AdaptiveBit(ref decoder, ref signChances[(uint)*run.SignContexts], AdaptiveStatistics.Inertia);
        int isLarger = RangeCodes.AdaptiveBit(ref decoder, ref oneChances[(uint)*run.ZeroContexts], AdaptiveStatistics.Inertia);
        *run.Indices = -isNegative | 1;
        shared = decoder;
        return isLarger;
    }
}
