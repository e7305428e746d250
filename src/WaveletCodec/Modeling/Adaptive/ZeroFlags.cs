using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Adaptive;

/// <summary>Codes which coefficients of a run are not zero. Both ways through a block give the same bytes.</summary>
internal static unsafe class ZeroFlags
{
    // The sum of three contexts whose expected magnitude is about a sixth.
    private const int QuietContexts = 3 * 10 * AdaptiveContexts.BalanceClasses;

    /// <summary>Returns a bit for each of the first lanes that is not zero.</summary>
    [MethodImpl(Kernel.Hot)]
    public static ulong Code<TCoder>(ref TCoder coder, AdaptiveRun run, int* chances, int count)
        where TCoder : struct, IRangeCoder
    {
        ulong found = 0;
        for (int lane = 0; lane < count; lane += Kernel.Lanes)
        {
            AdaptiveRun block = run.From(lane);
            bool isBusy = count - lane >= Kernel.Lanes && block.ZeroContexts[3] + block.ZeroContexts[8] + block.ZeroContexts[13] >= QuietContexts;
            found |= (ulong)(isBusy ? CodeBusyBlock(ref coder, block, chances) : CodeQuietBlock(ref coder, block, chances, Math.Min(Kernel.Lanes, count - lane))) << lane;
        }

        return found;
    }

    // Where nearly all are zero, a branch that is seldom mispredicted beats waiting for each bit.
    [MethodImpl(Kernel.Hot)]
    private static uint CodeQuietBlock<TCoder>(ref TCoder shared, AdaptiveRun block, int* chances, nint count)
        where TCoder : struct, IRangeCoder
    {
        TCoder coder = shared;
        uint found = 0;
        for (nint lane = 0; lane < count; lane++)
        {
            if (!Codes.TryAdaptiveZero(ref coder, ref chances[(uint)block.ZeroContexts[lane]], AdaptiveStatistics.Inertia, TCoder.IsEncoder ? block.Indices[lane] : 0))
            {
                found |= CodeOne(ref coder, block, chances, lane);
            }
        }

        shared = coder;
        return found;
    }

    // Without a loop; see RangeDecoder.Bit.
    [MethodImpl(Kernel.Hot)]
    private static uint CodeBusyBlock<TCoder>(ref TCoder shared, AdaptiveRun block, int* chances)
        where TCoder : struct, IRangeCoder
    {
        TCoder coder = shared;
        uint found = CodeFour(ref coder, block, chances, 0) | CodeFour(ref coder, block, chances, 4)
            | CodeFour(ref coder, block, chances, 8) | CodeFour(ref coder, block, chances, 12);
        shared = coder;
        return found;
    }

    [MethodImpl(Kernel.Inline)]
    private static uint CodeFour<TCoder>(ref TCoder coder, AdaptiveRun block, int* chances, nint lane)
        where TCoder : struct, IRangeCoder =>
        CodeOne(ref coder, block, chances, lane) | CodeOne(ref coder, block, chances, lane + 1)
            | CodeOne(ref coder, block, chances, lane + 2) | CodeOne(ref coder, block, chances, lane + 3);

    [MethodImpl(Kernel.Inline)]
    private static uint CodeOne<TCoder>(ref TCoder coder, AdaptiveRun block, int* chances, nint lane)
        where TCoder : struct, IRangeCoder
    {
        int flag = TCoder.IsEncoder ? Unsafe.BitCast<bool, byte>(block.Indices[lane] != 0) : 0;
        return (uint)Codes.AdaptiveBit(ref coder, ref chances[(uint)block.ZeroContexts[lane]], AdaptiveStatistics.Inertia, flag) << (int)lane;
    }
}
