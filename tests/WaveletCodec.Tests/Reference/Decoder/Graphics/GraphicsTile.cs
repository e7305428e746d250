using static WaveletCodec.Tests.Reference.Hashes;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 17: the rows of a graphics tile, their runs and their single pixels.</summary>
internal sealed class GraphicsTile
{
    private readonly int size, width, tableBits;
    private readonly RangeDecoder decoder;
    private readonly Decider decider;
    private readonly Colors colors;
    private readonly NewColor newColor;
    private readonly uint[,] tile;
    private readonly Dictionary<int, int> outcomes = [];
    private readonly Dictionary<(int Memory, uint Place), Entry> memories = [];
    private readonly Dictionary<int, (int Count, int Wrong)> trust = [];
    private uint trail, breaks;
    private int trailEnd;

    private GraphicsTile(byte[] chunk, Picture picture)
    {
        (size, width, tile) = (chunk[0] % 4, picture.Width, new uint[picture.Width, picture.Height]);
        FieldReader.Require(size <= 2 && chunk[0] / 4 <= 2, "a graphics tile's first byte");
        tableBits = Math.Clamp(Length(width * picture.Height) + 3, 12, 18 + 2 * size);
        (decoder, colors) = (new(chunk[1..]), new(picture, chunk[0] / 4));
        decider = new(decoder, size, size < 2 ? Math.Min(tableBits, 18) : tableBits);
        newColor = new(decider, colors, size);
    }

    /// <summary>The tile holds what lies under it, and takes the result.</summary>
    public static void Read(byte[] chunk, Picture tile)
    {
        var reader = new GraphicsTile(chunk, tile);
        for (int y = 0; y < tile.Height; y++)
        {
            reader.ReadRow(y);
            for (int x = 0; x < tile.Width; x++)
            {
                reader.colors.Paint(tile, x, y, reader.tile[x, y]);
            }
        }
    }

    private void ReadRow(int y)
    {
        for (int x = 0; x < width;)
        {
            var here = new Surroundings(tile, x, y);
            int span = here.W != here.At(-2, 0) ? 0 : Enumerable.Range(x, width - x).TakeWhile(column => IsFlat(here with { X = column })).Count();
            int run = span > 0 ? ReadRun(here, span) : 0;
            for (int end = x + run; x < end; x++)
            {
                (tile[x, y], outcomes[x]) = (here.W, 0);
            }

            if (span == 0 || run < span)
            {
                (tile[x, y], outcomes[x]) = ReadPixel(here with { X = x }, endsRun: span > 0);
                x++;
            }
        }
    }

    private bool IsFlat(Surroundings here) => here.Calm is var calm && (calm == 0 || calm > (size == 2 ? 4 : 1));

    private int ReadRun(Surroundings here, int span)
    {
        Surroundings end = here with { X = Math.Min(here.X + span, width - 1) }, back = here with { X = Math.Max(here.X - 2, 0) };
        int length = 2 * Length(span) + Is(here.W == here.N), b = 16 + 4 * Math.Min(Length(span), 8);
        uint before = Join(here.At(-3, 0), here.At(-4, 0), here.At(-5, 0), here.W), path = Join(trail, here.X - trailEnd);
        decider.Ask(0,
        [
            Join(length, here.Calm, breaks & 1), Join(end.MiddleShape, here.W, span), path, Join(here.X, span), Join(here.W, length),
            Join(length, breaks & 7), before, Join(back.MiddleShape, before), Join(end.WideShape, Is(span > 4)), Join(here.VastShape, span), Join(end.VastShape, span),
            Join(here.VastShape, before), Join(here.TallShape, length), Join(length, breaks & 4095), Join(path, length), here.X,
        ]);
        bool isBroken = decider.Decide(0, 0, b + 2);
        breaks = 2 * breaks + (uint)Is(isBroken);
        return isBroken ? decider.Magnitude(0, 0, b, span) - 1 : span;
    }

    private (uint Color, int Outcome) ReadPixel(Surroundings here, bool endsRun)
    {
        uint[] hashes = size switch
        {
            0 => [here.Middle, here.Near],
            1 => [here.Wide, here.Near, here.Corner],
            _ => [here.Vast, here.Wide, here.Tall, here.Middle, here.Near, here.Corner],
        };
        Entry[] entries = [.. hashes.Select(Recall)];
        int recent = outcomes.GetValueOrDefault(here.X - 1) + 4 * outcomes.GetValueOrDefault(here.X) + 16 * outcomes.GetValueOrDefault(here.X + 1);
        Entry first = entries[0];
        bool isTrusted = !endsRun && (size == 2 ? first.State == 31 : first.State > 0);
        if (isTrusted && !IsWrong((4 * first.Standing + 2 * Is(first.Color == here.W) + Is(first.Color == here.N)) * 64 + recent))
        {
            memories[first.Key] = first.Learn(first.Color);
            return (first.Color, 0);
        }

        var (color, outcome) = TryCandidates(here, entries, recent, endsRun ? here.W : isTrusted ? first.Color : null);
        Array.ForEach(entries, entry => memories[entry.Key] = entry.Learn(color));
        (trail, trailEnd) = color != here.W ? ((trail << 8) + Stir(color), here.X) : (trail, trailEnd);
        return (color, outcome);
    }

    private Entry Recall(uint hash, int memory)
    {
        var unknown = new Entry((memory, (hash * G) >> (35 - tableBits)), 0, hash * G % (1 << 24), 0);
        return memories.TryGetValue(unknown.Key, out var entry) && entry.Check == unknown.Check ? entry : unknown;
    }

    private bool IsWrong(int context)
    {
        var (count, wrong) = trust.GetValueOrDefault(context, (0, 1 << 18));
        bool v = decoder.Bit((1 << 20) - 16 - (wrong >> 2));
        trust[context] = (Math.Min(count + 1, 255), wrong + ((Is(v) * ((1 << 22) - 256) - wrong) >> Length(count + 3)));
        return v;
    }

    private (uint Color, int Outcome) TryCandidates(Surroundings here, Entry[] entries, int recent, uint? refused)
    {
        uint[] candidates = [.. entries.Select(entry => entry.Color), .. new uint[6 - entries.Length], here.W, here.N], neighbours = here.Neighbours;
        int known = entries.Select((entry, i) => Is(entry.State > 0) << i).Sum(), offered = known + 192, rank = refused is null ? 0 : 4;
        int open = (newColor.IsPhotographic(recent) ? known : offered) & ~(refused is null ? 0 : Same(candidates, refused.Value));
        int diagonal = Lead(here.At(-1, -1)), across = Lead(here.W) - diagonal, down = Lead(here.N) - diagonal;
        for (; open != 0; rank += Is(rank is not (3 or 7)))
        {
            uint c = candidates[int.TrailingZeroCount(open)], s = c * 0x2C9277B5 + (uint)Is(rank == 0);
            int agree = Same(candidates, c) & offered, equal = Same(neighbours, c), look = Same(neighbours, here.W) + (Same(neighbours, here.N) << 8) + (equal << 16);
            int standings = entries.Select((entry, i) => size < 2 || (agree >> i) % 2 == 1 ? entry.Standing << (3 * i) : 0).Sum();
            open &= ~agree;
            decider.Ask(1,
            [
                Join(standings, 8 * agree + rank), Join(look, rank), here.Near + s, Join(agree, 8 * recent + rank), agree + s, here.Middle + s, here.Corner + s,
                Join(Class(Lead(c) - diagonal - across - down), Length(Math.Abs(across) + Math.Abs(down)), Is(agree % 64 > 0)), here.Wide + s, here.Tall + s, here.Left + s,
                Join(here.At(0, -2), here.N) + s, here.Vast + s, Join(equal, agree, known), here.NearShape + s, Join(trail, here.X - trailEnd) + s,
            ]);
            if (decider.Decide(0, 72 + rank, 80 + 8 * (agree % 64) + int.PopCount(known)))
            {
                return (c, rank == 0 ? 1 : 2);
            }
        }

        return (newColor.Read(here, [.. candidates.Where((_, i) => (offered >> i) % 2 == 1)], recent), 3);

        int Lead(uint color) => colors.Sample(color, colors.Lead);
    }

    private sealed record Entry((int Memory, uint Place) Key, uint Color, uint Check, int State)
    {
        public int Standing => 4 * Is(State >= 32) + Is(State > 0) + Is(State % 32 >= 2) + Is(State % 32 >= 4);

        public Entry Learn(uint color) => this with { Color = color, State = State > 0 && color != Color ? 33 : State + Is(State % 32 < 31) };
    }
}
