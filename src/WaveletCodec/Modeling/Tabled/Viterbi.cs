using WaveletCodec.Quantization;

namespace WaveletCodec.Modeling.Tabled;

/// <summary>Finds the cheapest path through a <see cref="Trellis"/> for sixteen columns at once.</summary>
internal sealed unsafe class Viterbi
{
    private readonly int states;

    // For each state, its two ways in: the state before, and the row of that branch among the candidates.
    private readonly Branch* branches;
    private readonly float* totals;
    private ushort[] choices = [];

    public Viterbi(Arena arena, Trellis trellis)
    {
        states = trellis.States;
        branches = arena.Allocate<Branch>(2 * states);
        totals = arena.Allocate<float>(2 * states * Kernel.Lanes);
        int[] found = new int[states];
        for (int branch = 0; branch < 2 * states; branch++)
        {
            int next = trellis.Next(branch >> 1, branch);
            branches[(2 * next) + found[next]++] = new Branch((branch >> 1) * Kernel.Lanes, (branch & 3) * Kernel.Lanes);
        }
    }

    /// <summary>Chooses values for a stretch of rows that starts in state 0.</summary>
    /// <param name="candidates">The <see cref="Candidates"/> of each row, one after another.</param>
    /// <param name="rows">How many rows there are.</param>
    /// <param name="columns">How many of the sixteen columns exist.</param>
    /// <param name="values">Takes the first row's values.</param>
    /// <param name="stride">From there to the next row's.</param>
    /// <param name="rowCosts">Each row's cost is added here.</param>
    public void Search<T>(float* candidates, int rows, int columns, float* values, nint stride, Span<float> rowCosts)
        where T : struct, IFloats<T>
    {
        choices = choices.Length < rows * states ? new ushort[rows * states] : choices;
        using var output = Fence.Output(choices.AsSpan(0, rows * states));
        fixed (ushort* chosen = output)
        {
            TraceBack(candidates, chosen, Forward<T>(candidates, chosen, rows), columns, values, stride, rowCosts[..rows]);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private float* Forward<T>(float* candidates, ushort* chosen, int rows)
        where T : struct, IFloats<T>
    {
        float* before = totals, after = totals + (states * Kernel.Lanes);
        new Span<float>(before, states * Kernel.Lanes).Fill(1e30f);
        new Span<float>(before, Kernel.Lanes).Clear();
        for (int row = 0; row < rows; row++, candidates += Candidates.Size)
        {
            float* destination = after;
            for (Branch* way = branches, end = way + (2 * states); way < end; way += 2, destination += Kernel.Lanes)
            {
                uint takesSecond = 0;
                for (int x = 0; x < Kernel.Lanes; x += T.Count)
                {
                    T first = T.Load(before + way[0].From + x) + T.Load(candidates + way[0].Candidate + x);
                    T second = T.Load(before + way[1].From + x) + T.Load(candidates + way[1].Candidate + x);
                    takesSecond |= T.LessBits(second, first) << x;
                    T.Min(first, second).Store(destination + x);
                }

                *chosen++ = (ushort)takesSecond;
            }

            float* swap = before;
            before = after;
            after = swap;
        }

        return before;
    }

    [MethodImpl(Kernel.Hot)]
    private void TraceBack(float* candidates, ushort* chosen, float* finals, int columns, float* values, nint stride, Span<float> rowCosts)
    {
        nint* path = Fence.Stack(stackalloc nint[Kernel.Lanes]);
        for (int x = 0; x < columns; x++)
        {
            path[x] = 0;
            for (int state = 1; state < states; state++)
            {
                path[x] = finals[(state * Kernel.Lanes) + x] < finals[(path[x] * Kernel.Lanes) + x] ? state : path[x];
            }
        }

        for (int row = rowCosts.Length - 1; row >= 0; row--)
        {
            float* options = candidates + ((nint)row * Candidates.Size), destination = values + (row * stride);
            ushort* rowChoices = chosen + ((nint)row * states);
            float cost = 0;
            for (int x = 0; x < columns; x++)
            {
                Branch* way = branches + (2 * path[x]) + ((rowChoices[path[x]] >> x) & 1);
                cost += options[way->Candidate + x];
                destination[x] = options[Candidates.Values + way->Candidate + x];
                path[x] = way->From >> 4;
            }

            rowCosts[row] += cost;
        }
    }

    private readonly record struct Branch(nint From, nint Candidate);
}
