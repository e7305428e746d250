using System.Numerics;
using WaveletCodec.Coders.Predicted.Prediction;
using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Symbols;

/// <summary>
/// Favours the colours that a picture uses. One that went through another colour space has only a lattice of them. For each colour
/// so far, this counts how often each level came and how often it was expected, and scales its chance by the ratio. Only a window
/// of symbols about the mean shares its slots out anew. Both ends keep the score of that, use it only while it is ahead, and give
/// it up if it stays behind.
/// </summary>
internal sealed unsafe class ColorMemory
{
    /// <summary>Larger ranges hold too many colours for any to come back.</summary>
    public const int HighestTop = 255;

    private const int Window = Transposition.Side, Block = Window * Window, Row = RunDistributions.Row;
    private const float Prior = 0.5f;

    // The score counts in a float's bits, which are a rough logarithm.
    private const long Trial = 1 << 16, Patience = 64L << 23;

    private readonly RunDistributions run;
    private readonly ChannelPlanes[] before;
    private readonly int tableBits;
    private readonly float* seen, expected;

    // For each place of a run: where its window lies in the tables, its edges in slots as they were and as they are favoured, and its chances.
    private readonly int* cells;
    private readonly float* plain, favoured, chances, byPlace, bySymbol;
    private long score, coded;

    public ColorMemory(Arena arena, RunDistributions run, ChannelPlanes[] before, int places)
    {
        (this.run, this.before, tableBits) = (run, before, before.Length > 1 ? Math.Clamp(BitOperations.Log2((uint)places) + 2, 12, 20) : 16);
        int tableLength = (1 << tableBits) + HighestTop + 1 + Window;
        seen = arena.Allocate<float>(tableLength);
        expected = arena.Allocate<float>(tableLength);
        cells = arena.Allocate<int>(Row);
        plain = arena.Allocate<float>((Window + 1) * Row);
        favoured = arena.Allocate<float>((Window + 1) * Row);
        chances = arena.Allocate<float>(Window * Row);
        byPlace = arena.Allocate<float>(Block);
        bySymbol = arena.Allocate<float>(Block);
    }

    public bool HasGivenUp => coded >= Trial && score < 0;

    public bool IsAhead => score > Patience;

    /// <summary>Works out the favoured slots of the places that come next.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Aim<T>(Diagonal part)
        where T : struct, IFloats<T>
    {
        float* nearest = before[0].Levels[part.Index] + part.First, farthest = before[^1].Levels[part.Index] + part.First;
        for (int lane = 0; lane < part.Count; lane++)
        {
            uint color = (uint)((Whole(nearest[lane]) << 8) | Whole(farthest[lane]));
            int cell = cells[lane] = (int)(before.Length > 1 ? (color * 0x9E3779B1) >> (32 - tableBits) : color & 0xFF00) + Whole(run[Part.Mean, lane]);
            Kernel.Prefetch(seen + cell);
            Kernel.Prefetch(seen + cell + Window - 1);
            Kernel.Prefetch(expected + cell);
            Kernel.Prefetch(expected + cell + Window - 1);
        }

        FindEdges<T>(part.Count);
        for (int first = 0; first < part.Count; first += Window)
        {
            for (int lane = first, end = Math.Min(first + Window, part.Count); lane < end; lane++)
            {
                for (nint symbol = 0; symbol < Window; symbol += T.Count)
                {
                    ((T.Load(seen + cells[lane] + symbol) + Prior) / (T.Load(expected + cells[lane] + symbol) + Prior)).Store(byPlace + ((lane - first) * Window) + symbol);
                }
            }

            Transposition.Run<T>(byPlace, bySymbol);
            Favour<T>(first);
            Transposition.Run<T>(bySymbol, chances + (first * Window));
        }
    }

    /// <summary>Turns a decoder's symbols, as the plain slots gave them, into those of the favoured slots.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Find<T>(int first, int count, int* slots, float* symbols)
        where T : struct, IFloats<T>
    {
        for (nint lane = 0; lane < count; lane += T.Count)
        {
            float* edges = favoured + first + lane;
            T slot = T.Load(slots + lane), symbol = T.Load(symbols + lane), found = T.Floor(run.At<T>(first + lane)[Part.Mean]) + ((Window / 2) - 1);
            for (nint edge = Row; edge < Window * Row; edge += Row)
            {
                found -= T.IfLess(slot, T.Load(edges + edge), 1f, 0f);
            }

            T.IfLess(slot, T.Load(edges), symbol, T.IfLess(slot, T.Load(edges + (Window * Row)), found, symbol)).Store(symbols + lane);
        }
    }

    /// <summary>Gives the symbols in their windows their favoured slots.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Move(int first, int count, float* symbols, int* starts, int* frequencies)
    {
        for (int lane = 0; lane < count; lane++)
        {
            if (Place(first + lane, symbols[lane]) is < Window and var place)
            {
                float* edge = favoured + (place * Row) + first + lane;
                (starts[lane], frequencies[lane]) = (Whole(*edge), Whole(edge[Row] - *edge));
            }
        }
    }

    /// <summary>Counts a whole run's symbols, and keeps the score.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Learn<T>(float* symbols, int count)
        where T : struct, IFloats<T>
    {
        for (int lane = 0; lane < count; lane++)
        {
            float* tallies = expected + cells[lane];
            for (nint symbol = 0; symbol < Window; symbol += T.Count)
            {
                (T.Load(tallies + symbol) + T.Load(chances + (lane * Window) + symbol)).Store(tallies + symbol);
            }

            if (Place(lane, symbols[lane]) is < Window and var place)
            {
                nint edge = (nint)(place * Row) + lane;
                score += BitConverter.SingleToInt32Bits((favoured[edge + Row] - favoured[edge]) / (plain[edge + Row] - plain[edge])) - BitConverter.SingleToInt32Bits(1f);
                seen[cells[lane] + place]++;
            }
        }

        coded += count;
    }

    [MethodImpl(Kernel.Inline)]
    private static int Whole(float value) => float.ConvertToIntegerNative<int>(value);

    [MethodImpl(Kernel.Inline)]
    private uint Place(int lane, float symbol) => (uint)(Whole(symbol) - Whole(run[Part.Mean, lane]) + (Window / 2));

    [MethodImpl(Kernel.Hot)]
    private void FindEdges<T>(int count)
        where T : struct, IFloats<T>
    {
        for (nint lane = 0; lane < count; lane += T.Count)
        {
            Distribution<T> distribution = run.At<T>(lane);
            T symbol = T.Floor(distribution[Part.Mean]) - (Window / 2);
            for (float* edge = plain + lane; edge <= plain + lane + (Window * Row); edge += Row, symbol += 1f)
            {
                distribution.Start(symbol).Store(edge);
            }
        }
    }

    // Takes a block's ratios, and leaves its chances in their place. Each symbol that had a slot keeps one.
    [MethodImpl(Kernel.Hot)]
    private void Favour<T>(int first)
        where T : struct, IFloats<T>
    {
        for (nint lane = 0; lane < Window; lane += T.Count)
        {
            float* edges = plain + first + lane, results = favoured + first + lane, ratios = bySymbol + lane, sums = byPlace + lane;
            T sum = 0f, kept = T.Load(edges);
            kept.Store(results);
            for (nint symbol = 0; symbol < Window; symbol++)
            {
                T slots = T.Load(edges + ((symbol + 1) * Row)) - T.Load(edges + (symbol * Row)), chance = slots * (1f / LaneCode.Total);
                (sum, kept) = (sum + (chance * T.Load(ratios + (symbol * Window))), kept + T.Min(slots, 1f));
                chance.Store(ratios + (symbol * Window));
                sum.Store(sums + (symbol * Window));
                kept.Store(results + ((symbol + 1) * Row));
            }

            T spare = T.Load(edges + (Window * Row)) - kept;
            for (nint symbol = 0; symbol < Window; symbol++)
            {
                (T.Load(results + ((symbol + 1) * Row)) + T.Floor(T.Load(sums + (symbol * Window)) / sum * spare)).Store(results + ((symbol + 1) * Row));
            }
        }
    }
}
