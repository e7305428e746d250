using WaveletCodec.Coders.Predicted.Prediction;
using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Symbols;

/// <summary>
/// Favours the colours that a picture uses. One that went through another colour space has only a lattice of them. For each colour
/// so far, this counts how often each level came and how often it was expected, and scales its chance by the ratio.
/// Both ends keep the score of that, use it only while it is ahead, and give it up if it stays behind.
/// </summary>
internal sealed unsafe class ColorMemory(Arena arena, ILaneCoder coder, RunDistributions run, ChannelPlanes[] before)
{
    /// <summary>Larger ranges hold too many colours for any to come back.</summary>
    public const int HighestTop = 255;

    private const int TableBits = 20, Window = 16, Run = PixelNetwork.Run, Trial = 1 << 16;
    private const float Prior = 0.5f, Patience = 64;

    private readonly Tally* table = arena.Allocate<Tally>(before.Length > 1 ? (1 << TableBits) + HighestTop + 1 : (HighestTop + 1) * (HighestTop + 1));
    private readonly int* edges = arena.Allocate<int>((Window + 1) * Run), rows = arena.Allocate<int>(Run);
    private readonly float* sums = arena.Allocate<float>(Window + 1);
    private readonly LaneEncoder? encoder = coder as LaneEncoder;
    private readonly LaneDecoder? decoder = coder as LaneDecoder;
    private float savedBits;
    private long coded;

    public bool HasGivenUp => coded >= Trial && savedBits < 0;

    /// <summary>Looks up the colours so far of the places that come next.</summary>
    public void Aim(Diagonal part)
    {
        float* nearest = before[0].Levels[part.Index] + part.First, farthest = before[^1].Levels[part.Index] + part.First;
        for (int lane = 0; lane < part.Count; lane++)
        {
            uint color = (uint)(((int)nearest[lane] << 8) | (int)farthest[lane]);
            rows[lane] = (int)(before.Length > 1 ? (color * 0x9E3779B1) >> (32 - TableBits) : color & 0xFF00);
        }
    }

    /// <summary>Writes an encoder's symbols, or reads a decoder's.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Code<T>(float* symbols, int count)
        where T : struct, IFloats<T>
    {
        for (int lane = 0; lane < count; lane++)
        {
            Tally* middle = table + rows[lane] + Whole(run[Part.Mean, lane]);
            Kernel.Prefetch((float*)(middle - 4));
            Kernel.Prefetch((float*)(middle + 4));
        }

        for (nint lane = 0; lane < count; lane += T.Count)
        {
            Distribution<T> distribution = run.At<T>(lane);
            T symbol = T.Floor(distribution[Part.Mean]) - (Window / 2);
            for (int edge = 0; edge <= Window; edge++, symbol += 1f)
            {
                distribution.Start(symbol).Store(edges + (edge * Run) + lane);
            }
        }

        for (int lane = 0; lane < count; lane++)
        {
            symbols[lane] = CodeOne(lane, Whole(symbols[lane]));
        }

        coded += count;
    }

    [MethodImpl(Kernel.Inline)]
    private static int Whole(float value) => float.ConvertToIntegerNative<int>(value);

    private int CodePlainly(Distribution<OneFloat> distribution, OneFloat symbol)
    {
        symbol = decoder is null ? symbol : distribution.Find(distribution.Guess(decoder.Slot), decoder.Slot, 1, out _, out _);
        distribution.Interval(symbol, out OneFloat start, out OneFloat end);
        Pass((int)start.Value, (int)end.Value);
        return (int)symbol.Value;
    }

    [MethodImpl(Kernel.Inline)]
    private void Pass(int start, int end)
    {
        encoder?.Add(start, end - start);
        decoder?.Advance(start, end - start);
    }

    // The symbols near the mean share their slots out anew. All others keep theirs.
    [MethodImpl(Kernel.Hot)]
    private int CodeOne(int lane, int symbol)
    {
        int origin = Whole(run[Part.Mean, lane]) - (Window / 2), first = Math.Max(origin, Whole(run[Part.Lowest, lane]));
        int count = Math.Min(origin + Window - 1, Whole(run[Part.Highest, lane])) + 1 - first, slot = decoder?.Slot ?? 0;
        int* plain = edges + ((first - origin) * Run) + lane;
        if (run[Part.Density, lane] < 1 || (decoder is null ? (uint)(symbol - first) >= count : slot < *plain || slot >= plain[count * Run]))
        {
            return CodePlainly(run.At<OneFloat>(lane), symbol);
        }

        Tally* tallies = table + rows[lane] + first;
        float sum = 0;
        for (int index = 0; index < count; index++)
        {
            float chance = (plain[(index + 1) * Run] - plain[index * Run]) * (1f / LaneCode.Total);
            sums[index + 1] = sum += chance * ((tallies[index].Seen + Prior) / (tallies[index].Expected + Prior));
            tallies[index].Expected += chance;
        }

        float slotsPerSum = (plain[count * Run] - *plain - count) / sum;
        bool isUsed = savedBits > Patience;
        int chosen = symbol - first;
        if (decoder is not null)
        {
            for (chosen = 0; (isUsed ? Favoured(chosen + 1) : plain[(chosen + 1) * Run]) <= slot;)
            {
                chosen++;
            }
        }

        int start = Favoured(chosen), end = Favoured(chosen + 1), plainStart = plain[chosen * Run], plainEnd = plain[(chosen + 1) * Run];
        savedBits += PortableMath.Log2((float)(end - start) / (plainEnd - plainStart));
        tallies[chosen].Seen++;
        Pass(isUsed ? start : plainStart, isUsed ? end : plainEnd);
        return first + chosen;

        [MethodImpl(Kernel.Inline)]
        int Favoured(int index) => index == count ? plain[count * Run] : *plain + index + Whole(sums[index] * slotsPerSum);
    }

    private struct Tally
    {
        public float Seen, Expected;
    }
}
