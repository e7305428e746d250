using static WaveletCodec.Tests.Reference.Arithmetic;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 14: the quad model, for one group of a tile.</summary>
internal sealed class QuadModel : ILaneModel
{
    private readonly int[] flags = QuadTables.Flags();
    private QuadBand[][]? parents;

    public void Read(LaneDecoder decoder, int level, Plane[][] results)
    {
        var bands = new QuadBand[results.Length][];
        for (int c = 0; c < bands.Length; c++)
        {
            bands[c] = [.. results[c].Select((plane, b) =>
                new QuadBand(plane, b == 1, b == results[c].Length - 1 ? 1 : 0, c, parents?[c][b], c > 0 ? bands[c - 1][b] : null))];
        }

        for (int row = 0; row < bands[0].Max(band => band.Active.Height); row++)
        {
            foreach (QuadBand[] channel in bands)
            {
                ReadRowOfBlocks(decoder, channel, row);
            }
        }

        Array.ForEach([.. bands.SelectMany(channel => channel)], band => band.Finish());
        parents = bands;
    }

    private static void ReadBatch(LaneDecoder decoder, Quad[] quads)
    {
        foreach (var quad in quads)
        {
            if (2 * quad.X >= quad.Band.Width || 2 * quad.Y >= quad.Band.Height)
            {
                decoder.Take(0, LaneDecoder.Slots);
                continue;
            }

            int pattern = QuadTables.Pattern(decoder, quad.Band.Kind, quad.Size);
            Array.ForEach(Quad.Places, i => quad[i] = (pattern >> (2 * i)) & 3);
        }

        foreach (var quad in quads.Where(quad => quad.Sum > 0))
        {
            int set = Quad.Places.Sum(i => quad[i] != 0 ? 1 << i : 0);
            int signs = QuadTables.Signs(decoder, quad.Band.Kind, quad.Near(0, -1)[2], quad.Near(0, -1)[3], set);
            Array.ForEach(Quad.Places, i => quad[i] *= (signs >> i) % 2 == 1 ? -1 : 1);
        }

        (Quad Quad, int Place, int Token)[] tails =
        [
            .. from quad in quads
               let threes = Array.FindAll(Quad.Places, i => Math.Abs(quad[i]) == 3)
               from i in threes
               select (quad, i, QuadTables.Token(decoder, quad.Size, threes.Length)),
        ];
        foreach (var (quad, i, t) in tails)
        {
            int shift = Math.Max(0, (quad.Size >> 1) - 12);
            var (high, n) = t < 16 ? (t, shift) : (4 + t % 4, Math.Min(shift + (t >> 2) - 2, 30));
            quad[i] = Flip(Math.Min(3 + ((long)high << n) + decoder.Bits(n), 1 << 23), quad[i]);
        }
    }

    private void ReadRowOfBlocks(LaneDecoder decoder, QuadBand[] bands, int row)
    {
        List<Quad> corners = [];
        foreach (var band in bands.Where(band => row < band.Active.Height))
        {
            for (int column = 0; column < band.Active.Width; column++)
            {
                if (ReadFlag(decoder, band, column, row))
                {
                    band.Active[column, row] = 1;
                    corners.Add(new Quad(band, 8 * column, 8 * row));
                }
            }
        }

        for (int y = 0; y < 8; y++)
        {
            ReadBatch(decoder, [.. from corner in corners from x in Enumerable.Range(0, 8) select corner.Near(x, y)]);
        }
    }

    private bool ReadFlag(LaneDecoder decoder, QuadBand band, int column, int row)
    {
        var corner = new Quad(band, 8 * column, 8 * row);
        int n = (int)(band.Active[column - 1, row] + band.Active[column, row - 1]);
        int p = Enumerable.Range(0, 64).Count(i => corner.U(i % 8, i / 8) != 0) switch { 0 => 0, <= 2 => 1, <= 7 => 2, _ => 3 };
        int k = band.Before is null ? 0 : 1 + (int)band.Before.Active[column, row];
        ref int chance = ref flags[((band.Kind * 3 + n) * 4 + p) * 3 + k];
        bool isActive = decoder.Bit(chance);
        chance += ((isActive ? 32 : 32736) - chance) >> 5;
        return isActive;
    }

    /// <summary>A band as this model sees it: transposed if it is band 1, and filled up to whole blocks.</summary>
    private sealed class QuadBand
    {
        private readonly Plane results;
        private readonly bool isTransposed;

        public QuadBand(Plane results, bool isTransposed, int kind, int c, QuadBand? parent, QuadBand? before)
        {
            (this.results, this.isTransposed, Kind, Weights, Parent, Before) = (results, isTransposed, kind, QuadTables.Weights(c, kind), parent, before);
            (Width, Height) = isTransposed ? (results.Height, results.Width) : (results.Width, results.Height);
            Active = new(Up(Width, 4), Up(Height, 4));
            Values = new(16 * Active.Width, 16 * Active.Height);
        }

        public int Width { get; }

        public int Height { get; }

        public int Kind { get; }

        public float[] Weights { get; }

        public QuadBand? Parent { get; }

        /// <summary>The same band in the channel before.</summary>
        public QuadBand? Before { get; }

        public Plane Active { get; }

        public Plane Values { get; }

        public void Finish() => results.Set(0, 0, results.Width, results.Height, (x, y) => isTransposed ? Values[y, x] : Values[x, y]);
    }

    private sealed record Quad(QuadBand Band, int X, int Y)
    {
        public static readonly int[] Places = [0, 1, 2, 3];

        public float Sum => Math.Abs(this[0]) + Math.Abs(this[1]) + (Math.Abs(this[2]) + Math.Abs(this[3]));

        public int Size
        {
            get
            {
                float[] w = Band.Weights;
                Quad above = Near(0, -1);
                float own = (Math.Abs(above[2]) + Math.Abs(above[3])) * w[0] + above.Sum * w[1] + (Near(-1, -1).Sum + Near(1, -1).Sum) * w[2];
                float ring = U(-1, 0) + U(1, 0) + (U(0, -1) + U(0, 1));
                float guide = Band.Before is null ? 0 : new Quad(Band.Before, X, Y).Sum;
                return (BitConverter.SingleToInt32Bits(own + (U(0, 0) * w[3] + ring * w[4]) + (guide * w[5] + 1 / 32f)) >> 22) - 244;
            }
        }

        public float this[int i]
        {
            get => Band.Values[2 * X + i % 2, 2 * Y + i / 2];
            set => Band.Values[2 * X + i % 2, 2 * Y + i / 2] = value;
        }

        public Quad Near(int dx, int dy) => new(Band, X + dx, Y + dy);

        public float U(int dx, int dy) => Math.Min(Math.Abs(Band.Parent?.Values[X + dx, Y + dy] ?? 0), 32767);
    }
}
