namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>
/// Improves the indices of a high-throughput block. Its codes do not adapt, so the bits that a change would cost can be counted: those of its own
/// quad, and of the quads that take their context from it. Each index near a threshold moves across it where that lowers error plus weighted bits.
/// </summary>
internal sealed unsafe class QuadRounder(Arena arena, BlockSamples samples, BlockSamples exact)
{
    // A change that adds more error than so many bits are worth is not tried: when it lowers an index, and when it raises one.
    private const float MostBitsSaved = 10, MostBitsWasted = 2;
    private const int BitUnit = 16, Capacity = 4 * ((BlockSamples.LongestSide / 2) + 2);

    // By context, rho and the samples that reach a raised bound: the codeword's length, less the bits that it saves.
    private readonly int* codeCosts = arena.Copy<int>([.. HighThroughputEncoder.Codes[(8 << 8)..].Select(code => BitUnit * (((code >> 4) & 7) - BitOperations.PopCount(code & 15u)))]);
    private readonly int* eventCosts = arena.Allocate<int>(2);

    // For each quad, within a border: a byte for each sample with as many low bits set as its exponent, so that OR finds the largest.
    private readonly uint* quads = arena.Allocate<uint>(Capacity);
    private readonly int* candidates = arena.Allocate<int>(BlockSamples.MostSamples + 1);
    private nint stride, across, down;

    /// <summary>Returns how much more squared error the block removes now.</summary>
    /// <param name="source">The coefficients, for their signs.</param>
    /// <param name="sourceStride">The distance between their rows.</param>
    /// <param name="errorPerBit">The squared error, in steps, that a bit is worth.</param>
    /// <param name="sweeps">How often to go through the block.</param>
    public double Improve(int* source, nint sourceStride, float errorPerBit, int sweeps)
    {
        (across, down) = ((samples.Width + 1) / 2, (samples.Height + 1) / 2);
        stride = across + 2;
        new Span<uint>(quads, (int)(stride * (down + 2))).Clear();
        int count = Survey();
        double gain = 0;
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            PriceEvents();
            gain += Sweep(count, source, sourceStride, errorPerBit / BitUnit);
        }

        return gain;
    }

    [MethodImpl(Kernel.Inline)]
    private static uint Thermometer(int index) => (byte)(uint.MaxValue >> BitOperations.LeadingZeroCount((uint)((2 * index) - 1)) & (uint)(-index >> 31));

    // One bit from the lowest of each byte.
    [MethodImpl(Kernel.Inline)]
    private static uint Gather(uint bytes) => ((bytes & 0x01010101) * 0x10204080) >> 28;

    // Lists the samples that are not clearly zero, as their row and column.
    [MethodImpl(Kernel.Hot)]
    private int Survey()
    {
        int count = 0, least = BitConverter.SingleToInt32Bits(0.68f);
        for (int y = 0; y < samples.Height; y++)
        {
            int* magnitudes = exact.Origin + (y * samples.Stride);
            for (int x = 0, width = samples.Width; x < width; x++)
            {
                candidates[count] = (y << 16) | x;
                count += (least - magnitudes[x]) >>> 31;
            }
        }

        foreach (int place in new Span<int>(candidates, count))
        {
            int x = (ushort)place, y = place >> 16;
            SetExponent(At(x >> 1, y >> 1), (2 * (x & 1)) + (y & 1), samples.Origin[(y * samples.Stride) + x] & BlockSamples.Magnitude);
        }

        return count;
    }

    // The MEL coder adapts, and takes about what the block's share of ones would.
    [MethodImpl(Kernel.Hot)]
    private void PriceEvents()
    {
        int events = 2, ones = 1;
        for (nint y = 0; y < down; y++)
        {
            for (uint* quad = At(0, y), end = quad + across; quad < end; quad++)
            {
                int isEvent = (Above(quad) | (quad[-1] >> 16)) == 0 ? 1 : 0;
                (events, ones) = (events + isEvent, ones + (isEvent & (*quad == 0 ? 0 : 1)));
            }
        }

        eventCosts[0] = (int)(BitUnit * PortableMath.Log2((float)events / (events - ones)));
        eventCosts[1] = (int)(BitUnit * PortableMath.Log2((float)events / ones));
    }

    [MethodImpl(Kernel.Hot)]
    private double Sweep(int count, int* source, nint sourceStride, float errorPerUnit)
    {
        double gain = 0;
        foreach (int place in new Span<int>(candidates, count))
        {
            nint x = (ushort)place, y = place >> 16, cell = (y * samples.Stride) + x;
            float magnitude = ((float*)exact.Origin)[cell];
            int index = samples.Origin[cell] & BlockSamples.Magnitude, other = index - 1 + (2 * (index + 0.5f < magnitude && (index == 0 || index + 1 < magnitude) ? 1 : 0));
            float before = magnitude - (index == 0 ? 0 : index + 0.5f), after = magnitude - (other == 0 ? 0 : other + 0.5f), added = (after * after) - (before * before);
            if (added > errorPerUnit * BitUnit * (other < index ? MostBitsSaved : MostBitsWasted) || Thermometer(index) == Thermometer(other))
            {
                continue;
            }

            int corner = (int)((2 * (x & 1)) + (y & 1)), cost = CostAround(x >> 1, y >> 1, corner);
            SetExponent(At(x >> 1, y >> 1), corner, other);
            if (added < errorPerUnit * (cost - CostAround(x >> 1, y >> 1, corner)))
            {
                samples.Origin[cell] = other == 0 ? 0 : other | (source[(y * sourceStride) + x] & BlockSamples.Sign);
                gain -= added;
            }
            else
            {
                SetExponent(At(x >> 1, y >> 1), corner, index);
            }
        }

        return gain;
    }

    [MethodImpl(Kernel.Inline)]
    private static void SetExponent(uint* quad, int corner, int index) => *quad = (*quad & ~(0xFFu << (8 * corner))) | (Thermometer(index) << (8 * corner));

    // The right column gives context to the next quad, and the bottom row to the two below that touch it.
    [MethodImpl(Kernel.Hot)]
    private int CostAround(nint x, nint y, int corner)
    {
        uint* quad = At(x, y);
        int cost = Cost(quad) + (corner >= 2 && x + 1 < across ? Cost(quad + 1) : 0);
        if ((corner & 1) != 0 && y + 1 < down)
        {
            cost += Cost(quad + stride) + ((nuint)(x + corner - 2) < (nuint)across ? Cost(quad + stride + corner - 2) : 0);
        }

        return cost;
    }

    // As the encoder would code it, but with the rules of later rows in the first one too.
    [MethodImpl(Kernel.Inline)]
    private int Cost(uint* quad)
    {
        uint own = *quad, above = Above(quad), significant = Gather(own), largest = own | (own >> 16);
        uint context = (above & 1) | (((quad[-1] >> 15) | (quad[-1] >> 23)) & 2) | ((above >> 6) & 4);
        int predicted = MagnitudeReader.Predict(BitOperations.PopCount((byte)(above | (above >> 8))), significant);
        int offset = BitOperations.PopCount((byte)(largest | (largest >> 8))) - predicted;
        offset &= ~(offset >> 31);
        uint highest = Gather(own >> (predicted + offset - 1)) & (uint)(-offset >> 31);
        int bits = (BitOperations.PopCount(significant) * (predicted + offset)) + (int)((0x88844210u >> (4 * offset)) & 15);
        return (BitUnit * bits) + codeCosts[(context << 8) | (significant << 4) | highest] + (eventCosts[(significant + 15) >> 4] & (((int)context - 1) >> 31));
    }

    // The row above, as a byte for its two left samples and one for its two right ones.
    [MethodImpl(Kernel.Inline)]
    private uint Above(uint* quad) => (quad[-stride - 1] >> 24) | ((quad[-stride] >> 8) & 0xFF) | (((quad[-stride] >> 16) | quad[1 - stride]) & 0xFF00);

    [MethodImpl(Kernel.Inline)]
    private uint* At(nint x, nint y) => quads + ((y + 1) * stride) + x + 1;
}
