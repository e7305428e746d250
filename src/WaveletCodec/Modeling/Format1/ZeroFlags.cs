using WaveletCodec.Entropy;

namespace WaveletCodec.Modeling.Format1;

/// <summary>Reads which coefficients of a run are not zero. Both ways through a block give the same flags.</summary>
internal static unsafe class ZeroFlags
{
    // The sum of three contexts whose expected magnitude is about a sixth.
    private const int QuietContexts = 3 * 10 * AdaptiveContexts.BalanceClasses;

    /// <summary>Returns a bit for each of the first lanes that is not zero.</summary>
    [MethodImpl(Kernel.Hot)]
    public static ulong Read(ref RangeDecoder decoder, AdaptiveRun run, int* chances, int count)
    {
        ulong found = 0;
        for (int lane = 0; lane < count; lane += Kernel.Lanes)
        {
            AdaptiveRun block = run.From(lane);
            bool isBusy = count - lane >= Kernel.Lanes && block.ZeroContexts[3] + block.ZeroContexts[8] + block.ZeroContexts[13] >= QuietContexts;
            found |= (ulong)(isBusy ? ReadBusyBlock(ref decoder, block, chances) : ReadQuietBlock(ref decoder, block, chances, Math.Min(Kernel.Lanes, count - lane))) << lane;
        }

        return found;
    }

    // Where nearly all are zero, a branch that is seldom mispredicted beats waiting for each bit.
    [MethodImpl(Kernel.Hot)]
    private static uint ReadQuietBlock(ref RangeDecoder shared, AdaptiveRun block, int* chances, nint count)
    {
        RangeDecoder decoder = shared;
        uint found = 0;
        for (nint lane = 0; lane < count; lane++)
        {
            if (!RangeCodes.TryAdaptiveZero(ref decoder, ref chances[(uint)block.ZeroContexts[lane]], AdaptiveStatistics.Inertia))
            {
                found |= ReadOne(ref decoder, block, chances, lane);
            }
        }

        shared = decoder;
        return found;
    }

    // Without a loop; see RangeDecoder.Bit.
    [MethodImpl(Kernel.Hot)]
    private static uint ReadBusyBlock(ref RangeDecoder shared, AdaptiveRun block, int* chances)
    {
        RangeDecoder decoder = shared;
        uint found = ReadFour(ref decoder, block, chances, 0) | ReadFour(ref decoder, block, chances, 4)
            | ReadFour(ref decoder, block, chances, 8) | ReadFour(ref decoder, block, chances, 12);
        shared = decoder;
        return found;
    }

    [MethodImpl(Kernel.Inline)]
    private static uint ReadFour(ref RangeDecoder decoder, AdaptiveRun block, int* chances, nint lane) =>
        ReadOne(ref decoder, block, chances, lane) | ReadOne(ref decoder, block, chances, lane + 1)
            | ReadOne(ref decoder, block, chances, lane + 2) | ReadOne(ref decoder, block, chances, lane + 3);

    [MethodImpl(Kernel.Inline)]
    private static uint ReadOne(ref RangeDecoder decoder, AdaptiveRun block, int* chances, nint lane) =>
        (uint)RangeCodes.AdaptiveBit(ref decoder, ref chances[(uint)block.ZeroContexts[lane]], AdaptiveStatistics.Inertia) << (int)lane;
}
