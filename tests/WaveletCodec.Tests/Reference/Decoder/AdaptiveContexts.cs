using static WaveletCodec.Tests.Reference.Arithmetic;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 6: the contexts of the coefficients of one parity in a band.</summary>
internal sealed class AdaptiveContexts
{
    private readonly Band band;
    private readonly int parity;
    private readonly List<(Place Place, float Weight)> own = [];
    private readonly List<(Place Place, float Weight)> others = [];
    private readonly float ownTotal;
    private readonly float total;

    public AdaptiveContexts(Band band, int parity)
    {
        (this.band, this.parity) = (band, parity);
        (float v, float h) = band.Number switch { 0 => (4.5f, 1.5f), 1 => (1.5f, 4.5f), _ => (3f, 3f) };
        Add(own, band, "0,-1", v);
        Add(own, band, "-1,-1 1,-1", 1.5f);
        Add(own, band, "0,-2", v / 2);
        Add(own, band, "-2,-1 2,-1 -1,-2 1,-2", 0.625f);
        if (parity == 1)
        {
            Add(own, band, "-1,0 1,0", h);
        }

        for (int b = 0; b < band.Number; b++)
        {
            Add(others, band.Other(band.C, b), "0,0", 2f / 3);
            Add(others, band.Other(band.C, b), "-1,0 1,0 0,-1 0,1", 2f / 6);
        }

        if (band.C > 0)
        {
            Add(others, band.Other(band.C - 1, band.Number), "0,0", 1.5f / 3);
            Add(others, band.Other(band.C - 1, band.Number), "-1,0 1,0 0,-1 0,1", 1.5f / 6);
        }

        ownTotal = own.Aggregate(0f, (sum, entry) => sum + entry.Weight);
        total = others.Aggregate(ownTotal, (sum, entry) => sum + entry.Weight) + 2.5f;
    }

    public (int Size, int Balance, int Signs) At(int x, int y)
    {
        float ownSum = Weigh(own, 0, x, y);
        float parent = (U(0, 0) + (U(0, 0) + U(-1, 0) + U(1, 0) + U(0, -1) + U(0, 1))) * (2.5f / 6 / total / band.Step);
        float expected = ownSum + Weigh(others, parent, x, y) + 1f / 64, even = expected * (ownTotal / total);
        int size = Math.Clamp(Floor((Rough(expected) + 6) * 3), 0, 77);
        int balance = ownSum < even * 0.5f ? 0 : ownSum < even ? 1 : 2;

        int j = parity - 1;
        float third = band.C == 0 ? Q(0, -2) : Y(0, 0) * (Q(0, -1) * Y(0, -1) + Q(-1, j) * Y(-1, j) + Q(1, j) * Y(1, j));
        return (size, balance, 13 + 9 * Math.Sign(Q(0, -1)) + 3 * Math.Sign(Q(-1, j) + Q(1, j)) + Math.Sign(third));

        float U(int dx, int dy) => Math.Abs(band.Parent[(x >> 1) + dx, (y >> 1) + dy]);
        float Q(int dx, int dy) => band.Quantized[x + dx, y + dy];
        float Y(int dx, int dy) => band.Other(0, band.Number).Quantized[x + dx, y + dy];
    }

    private static void Add(List<(Place, float)> list, Band source, string places, float weight) =>
        list.AddRange(source.Quantized.At(places).Select(place => (place, weight)));

    private float Weigh(List<(Place Place, float Weight)> list, float sum, int x, int y)
    {
        foreach (var (place, weight) in list)
        {
            sum += Math.Abs(place.From(x, y)) * (weight / total);
        }

        return sum;
    }
}
