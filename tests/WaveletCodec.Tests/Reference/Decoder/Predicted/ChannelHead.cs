namespace WaveletCodec.Tests.Reference;

/// <summary>Section 16, "A channel's head": its fields and its gaps.</summary>
internal sealed class ChannelHead
{
    public ChannelHead(LaneDecoder decoder, Keys keys, int width, int height)
    {
        (Width, Height, Map) = (width, height, ValueMap.Read(decoder, keys, width * height));
        Shift = Enumerable.Range(0, 11).First(shift => Map.Last >> shift < 1 << 22);
        Bound = (int)Math.Min(decoder.Number(), Top);
        Model = (int)decoder.Bits(2);
        if (decoder.Bits(1) == 1)
        {
            ReadGaps(decoder, keys.N);
        }
    }

    public int Width { get; }

    public int Height { get; }

    public ValueMap Map { get; }

    public int Shift { get; }

    public int Top => (int)(Map.Last >> Shift);

    public int Bound { get; }

    public int Step => 2 * Bound + 1;

    public int Model { get; }

    /// <summary>The key of each gap.</summary>
    public Dictionary<(int X, int Y), long> Gaps { get; } = [];

    /// <summary>The places of a diagonal, from the top down.</summary>
    public (int X, int Y)[] Diagonal(int d) => [.. Enumerable.Range(0, Height).Select(y => (X: d - 2 * y, Y: y)).Where(place => place.X >= 0 && place.X < Width)];

    private int G(int x, int y) => Gaps.ContainsKey((x, y)) ? 1 : 0;

    private void ReadGaps(LaneDecoder decoder, int n)
    {
        LaneDecoder.LearningBit[] a = new LaneDecoder.LearningBit[4], b = new LaneDecoder.LearningBit[64], c = new LaneDecoder.LearningBit[3];
        long latest = 0, before = 0;
        for (int y = 0; y < Height; y++)
        {
            bool differs = false;
            foreach (int[] block in Enumerable.Range(0, Width).Chunk(16))
            {
                bool isMixed = Enumerable.Range(block[0] - 1, block.Length + 2).Any(x => G(x, y - 1) != G(block[0], y - 1));
                differs = decoder.Learn(ref a[(isMixed ? 2 : 0) + (differs ? 1 : 0)]);
                foreach (int x in block)
                {
                    int context = G(x - 1, y) + 2 * G(x - 2, y) + 4 * G(x - 1, y - 1) + 8 * G(x, y - 1) + 16 * G(x + 1, y - 1) + 32 * G(x, y - 2);
                    if (differs ? decoder.Learn(ref b[context]) : G(x, y - 1) == 1)
                    {
                        Gaps[(x, y)] = 0;
                    }
                }
            }

            int[] columns = [.. Enumerable.Range(0, Width).Where(x => G(x, y) == 1)];
            bool changes = columns.Length > 0 && decoder.Learn(ref c[0]);
            foreach (int x in columns)
            {
                if (changes && decoder.Learn(ref c[1]))
                {
                    (latest, before) = (decoder.Learn(ref c[2]) ? decoder.Bits(n) : before, latest);
                }

                Gaps[(x, y)] = latest;
            }
        }
    }
}
