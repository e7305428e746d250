namespace WaveletCodec.Tests.Reference;

/// <summary>Section 5: which blocks of a band are active.</summary>
internal sealed class BlockFlags
{
    private static readonly float[] NeighbourTerms = [-1.5f, 0.25f, 2];
    private static readonly float[] ParentTerms = [-2.5f, -0.5f, 1, 3];
    private static readonly float[] BandTerms = [0, -1.5f, 0.25f];
    private static readonly float[] ChannelTerms = [0.5f, -4, -1];

    private readonly Dictionary<(int N, int P, int B, int K), int> probabilities = [];

    private delegate bool Flag(ref int probability);

    public void Read(RangeDecoder decoder, Band band) => Read(band, 0, (ref probability) => decoder.Adaptive(ref probability, 4));

    /// <summary>As section 15 changes it.</summary>
    public void Read(LaneDecoder decoder, Band band) => Read(band, 0.3f * band.Step, (ref probability) =>
    {
        bool bit = decoder.Bit(probability >> 5);
        probability += ((bit ? 128 : RangeDecoder.Certain - 128) - probability) >> 4;
        return bit;
    });

    private void Read(Band band, float leastParent, Flag flag)
    {
        for (int row = 0; row < band.Active.Height; row++)
        {
            for (int column = 0; column < band.Active.Width; column++)
            {
                int n = (int)(band.Active[column - 1, row] + band.Active[column, row - 1]);
                int parents = Enumerable.Range(0, 64).Count(i => Math.Abs(band.Parent[16 * column + i % 16, 4 * row + i / 16]) > leastParent);
                int p = parents switch { 0 => 0, <= 4 => 1, <= 15 => 2, _ => 3 };
                int b = band.Number == 0 ? 0 : 1 + (int)band.Other(band.C, band.Number - 1).Active[column, row];
                int k = band.C == 0 ? 0 : 1 + (int)band.Other(band.C - 1, band.Number).Active[column, row];

                float terms = NeighbourTerms[n] + ParentTerms[p] + BandTerms[b] + ChannelTerms[k];
                int probability = probabilities.GetValueOrDefault((n, p, b, k), (int)(Arithmetic.Logistic(terms) * RangeDecoder.Certain));
                band.Active[column, row] = flag(ref probability) ? 1 : 0;
                probabilities[(n, p, b, k)] = probability;
            }
        }
    }
}
