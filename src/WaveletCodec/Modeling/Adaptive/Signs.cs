using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Adaptive;

/// <summary>Codes the signs of the coefficients that are not zero, and which of them are more than one.</summary>
internal static unsafe class Signs
{
    /// <summary>A decoder gives each of the lanes 1 or -1. Returns those that are larger.</summary>
    [MethodImpl(Kernel.Hot)]
    public static ulong Code<TCoder>(ref TCoder coder, AdaptiveRun run, int* signChances, int* oneChances, ulong lanes)
        where TCoder : struct, IRangeCoder
    {
        ulong found = 0;
        for (; lanes != 0; lanes &= lanes - 1)
        {
            nint lane = (nint)ulong.TrailingZeroCount(lanes);
            found |= (ulong)(uint)CodeFirst(ref coder, run.From(lane), signChances, oneChances) << (int)lane;
        }

        return found;
    }

    // Apart from the loop; see RangeDecoder.Bit.
    [MethodImpl(Kernel.Hot)]
    private static int CodeFirst<TCoder>(ref TCoder shared, AdaptiveRun run, int* signChances, int* oneChances)
        where TCoder : struct, IRangeCoder
    {
        TCoder coder = shared;
        int index = TCoder.IsEncoder ? *run.Indices : 0;
        int isNegative = Codes.AdaptiveBit(ref coder, ref signChances[(uint)*run.SignContexts], AdaptiveStatistics.Inertia, index >>> 31);
        int isLarger = Codes.AdaptiveBit(ref coder, ref oneChances[(uint)*run.ZeroContexts], AdaptiveStatistics.Inertia, Unsafe.BitCast<bool, byte>((uint)(index + 1) > 2));
        if (!TCoder.IsEncoder)
        {
            *run.Indices = -isNegative | 1;
        }

        shared = coder;
        return isLarger;
    }
}
