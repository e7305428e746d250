using WaveletCodec.Entropy;
using static WaveletCodec.Coders.Graphics.Hashing;

namespace WaveletCodec.Coders.Graphics;

/// <summary>What is being decided. It keeps the contexts of one question apart from those of another.</summary>
internal enum Question : uint
{
    Run,
    Candidate,
    Hole,
    Completion,
    Sample,
}

/// <summary>
/// Codes binary decisions under several contexts at once. In the smaller models each context has a weight in one hashed table, and the
/// log-odds are simply their sum: that costs about 6% against a <see cref="CounterMixer"/>, and takes a quarter of the time.
/// </summary>
internal sealed unsafe class Decisions<TCoder, TModel>
    where TCoder : struct, IRangeCoder
    where TModel : struct, IGraphicsModel
{
    public const int UsualPace = 6, SlowPace = 3;

    // Log-odds are counted in 64ths of an octave.
    private const int Reach = 1152, Nodes = 1 << 12;

    // Four times as many weights would save 1% of the bytes, but leave the second cache, and take half as long again.
    private const int MostWeightBits = 18;

    private readonly int* chances, trust;
    private readonly uint* contexts;
    private readonly short* weights;
    private readonly CounterMixer mixer;
    private readonly int shift;
    private TCoder coder;
    private float rate = 0.005f;

    public Decisions(Arena arena, TCoder coder, int tableBits)
    {
        tableBits = TModel.IsLarge ? tableBits : Math.Min(tableBits, MostWeightBits);
        (this.coder, shift) = (coder, 32 - tableBits);
        contexts = arena.Allocate<uint>(TModel.Contexts);
        trust = arena.Allocate<int>(1 << 12);
        mixer = TModel.IsLarge ? new(arena, tableBits) : default;
        weights = TModel.IsLarge ? null : arena.Allocate<short>((1 << tableBits) + Nodes);
        chances = arena.Allocate<int>((2 * Reach) + 1) + Reach;
        for (int odds = -Reach; odds <= Reach; odds++)
        {
            chances[odds] = (int)(PortableMath.Logistic<OneFloat>(odds / 64f).Value * IRangeCoder.Total);
        }
    }

    /// <summary>How fast the weights of the smaller models learn, in 16ths of an octave for a whole error.</summary>
    public int Pace { get; set; } = UsualPace;

    public bool IsExhausted => coder.IsExhausted;

    public TCoder Coder => coder;

    /// <summary>Sets one context of the decisions that follow.</summary>
    [MethodImpl(Kernel.Inline)]
    public void Set(Question question, int lane, uint context)
    {
        uint hash = (context + ((((uint)question * 16) + (uint)lane + 1) * 0x3C6EF372)) * Golden;
        contexts[lane] = TModel.IsLarge ? hash : hash >> shift;
    }

    /// <summary>Codes one decision. The node tells apart those that share their contexts. Only a mixer has sets of weights.</summary>
    [MethodImpl(Kernel.Inline)]
    public int Code(uint node, int firstSet, int secondSet, int bit) => TModel.IsLarge ? Mix(node, firstSet, secondSet, bit) : Add(node, bit);

    /// <summary>Codes whether a trusted guess is right, under the one probability of its context.</summary>
    [MethodImpl(Kernel.Inline)]
    public bool Confirm(uint context, bool isRight)
    {
        // A state is the chance of being wrong in parts of 2^22, less a sixteenth, above a count.
        int count = trust[context] & 255, wrong = (trust[context] >> 8) + (1 << 18);
        int bit = coder.Bit(IRangeCoder.Total - 16 - (wrong >> 2), (int)Is(!isRight));
        wrong += ((bit * ((1 << 22) - 256)) - wrong) >> (int)Length(count + 3);
        trust[context] = ((wrong - (1 << 18)) << 8) + count + (int)Is(count < 255);
        return bit == 0;
    }

    /// <summary>Codes a number from 1 to a limit: first its length, by a fixed tree, and then its bits. What the limit settles is not coded.</summary>
    [MethodImpl(Kernel.Hot)]
    public int Magnitude(uint side, int sets, int secondSets, int limit, int value)
    {
        int fewest = 0, most = (int)Length(limit) - 1;
        while (fewest < most)
        {
            int bits = fewest == 1 && most >= 4 ? 4 : fewest == 4 && most >= 6 ? 6 : fewest + 1;
            bool isAsLong = Code((uint)(2 * bits) + side, sets + 1 + Math.Min(bits, 7), secondSets, (int)Is(value >> bits != 0)) != 0;
            (fewest, most) = isAsLong ? (bits, most) : (fewest, bits - 1);
        }

        int known = 1;
        uint first = (((uint)(2 * fewest) + side) * 144) + 64;
        for (int place = fewest - 1; place >= 0; place--)
        {
            uint node = (first + (uint)known) % Nodes;
            known *= 2;
            if ((known + 1) << place <= limit)
            {
                known += Code(node, sets + 9 + Math.Min(fewest - 1 - place, 2), secondSets + 1, (value >> place) & 1);
            }
        }

        return known;
    }

    [MethodImpl(Kernel.Inline)]
    private int Chance(int odds) => (uint)(odds + Reach) <= 2 * Reach ? chances[odds] : chances[odds < 0 ? -Reach : Reach];

    // Not inlined: inside a loop the compiler would branch on the bit.
    [MethodImpl(Kernel.Hot)]
    private int Add(uint node, int bit)
    {
        short* table = weights + node, a = table + contexts[0], b = table + contexts[1], c = table + contexts[2];
        short* d = TModel.IsSmall ? null : table + contexts[3], e = TModel.IsSmall ? null : table + contexts[4];
        int chance = Chance((*a + *b + *c + (TModel.IsSmall ? 0 : *d + *e)) >> 4);
        bit = coder.Bit(chance, bit);
        int error = ((bit - 1) << IRangeCoder.Precision) + chance;
        short change = (short)(((error * Pace) + (1 << 13)) >> 14);
        *a += change;
        *b += change;
        *c += change;
        if (!TModel.IsSmall)
        {
            *d += change;
            *e += change;
        }

        return bit;
    }

    [MethodImpl(Kernel.Hot)]
    private int Mix(uint node, int firstSet, int secondSet, int bit)
    {
        CounterMixer.Octet low = mixer.Gather(contexts, 0, node), high = mixer.Gather(contexts, 8, node);
        float odds = CounterMixer.Sum(mixer.Weigh(low, 0, firstSet, secondSet) + mixer.Weigh(high, 8, firstSet, secondSet));
        int chance = Chance((int)(odds * 64));
        bit = coder.Bit(chance, bit);
        float error = (((bit - 1) << IRangeCoder.Precision) + chance) * (rate / IRangeCoder.Total);
        rate += (0.0015f - rate) / 65536;
        mixer.Learn(low, 0, firstSet, secondSet, error, bit);
        mixer.Learn(high, 8, firstSet, secondSet, error, bit);
        return bit;
    }
}
