namespace WaveletCodec.Tests.Reference;

/// <summary>Section 7: the table of features, for the coefficients of one parity in a band.</summary>
internal sealed class Features
{
    private readonly Band band;
    private readonly int parity;
    private readonly bool isBest;

    public Features(Band band, int parity, Slopes[] slopes, bool isBest)
    {
        (this.band, this.parity, this.isBest) = (band, parity, isBest);
        AddOwnBand(band.Quantized);
        AddSlopeMagnitudes(slopes[band.C]);
        AddSlopeValues(slopes[band.C]);
        for (int b = 0; b < band.Number; b++)
        {
            AddEarlierBand(Q(band.C, b));
        }

        if (isBest)
        {
            AddLocalFits(band.Quantized, slopes[band.C]);
        }

        if (band.C > 0)
        {
            AddChannel(0, slopes);
            AddChannel(3 - band.C, slopes);
            Groups.Add(([.. Q(0, (band.Number + 1) % 3).At("0,0"), .. Q(0, (band.Number + 2) % 3).At("0,0")], 0));
        }
    }

    public List<(Place[] Places, float Weight)> Groups { get; } = [];

    public List<Place> Values { get; } = [];

    public List<(Place[] Known, Place[] Guides, Place G)> Regressions { get; } = [];

    private Plane Q(int c, int b) => band.Other(c, b).Quantized;

    private void M(Plane plane, string places, float weight = 0, bool when = true)
    {
        if (when)
        {
            Groups.Add((plane.At(places), weight));
        }
    }

    private void V(Plane plane, string places, bool when = true, bool swapped = false)
    {
        if (when)
        {
            Values.AddRange(plane.At(places).Select(place => swapped ? place with { Dx = place.Dy, Dy = place.Dx } : place));
        }
    }

    private void AddOwnBand(Plane q)
    {
        M(q, "0,-1", 1f / 8);
        M(q, "-1,-1 1,-1", 1f / 8);
        M(q, "-2,-1 2,-1 -1,-2 1,-2", 1f / 8);
        M(q, "0,-2", 1f / 16);
        M(q, "-3,-1 3,-1 -2,-2 2,-2 -1,-3 0,-3 1,-3", 1f / 16);
        M(q, "-5,-1 -4,-1 4,-1 5,-1 -4,-2 -3,-2 3,-2 4,-2 -3,-3 -2,-3 2,-3 3,-3 -2,-4 -1,-4 0,-4 1,-4 2,-4", when: isBest);
        V(q, "0,-1 -1,-1 1,-1 0,-2 -2,-1 2,-1");
        V(q, "-1,-2 1,-2 0,-3 -2,-2 2,-2", when: isBest);
        if (parity == 1)
        {
            M(q, "-1,0 1,0", 3f / 16);
            M(q, "-3,0 3,0");
            V(q, "-1,0 1,0");
            V(q, "-3,0 3,0", when: isBest);
        }
    }

    private void AddSlopeMagnitudes(Slopes s)
    {
        M(s.X, "-1,0 0,0", WeightOf(0));
        M(s.XX, "-1,0 0,0 1,0", WeightOf(0));
        M(s.Y, "0,-1 0,0", WeightOf(1));
        M(s.YY, "0,-1 0,0 0,1", WeightOf(1));
        M(s.XY, "-1,-1 0,-1 -1,0 0,0", WeightOf(2));
        M(s.XX, "-1,-1 0,-1 1,-1 0,-2", when: band.Number == 0);
        M(s.YY, "-1,-1 0,-1 1,-1 0,-2", when: band.Number == 1);
        M(s.XY, "-1,-2 0,-2 -2,-1 1,-1", when: band.Number == 2);
        M(s.XX, "-1,1 0,1 1,1 -2,0 2,0", when: isBest);
        M(s.YY, "-1,0 1,0 -1,1 1,1 0,2", when: isBest);

        float WeightOf(int b) => band.Number == b ? 1f / 16 : 1f / 64;
    }

    private void AddSlopeValues(Slopes s)
    {
        if (band.Number < 2)
        {
            bool swapped = band.Number == 1;
            var (x, y) = swapped ? (s.Y, s.X) : (s.X, s.Y);
            V(x, "-2,0 -1,0 0,0 1,0 -1,-1 0,-1 -1,1 0,1 -2,-1 1,-1", swapped: swapped);
            V(y, "0,-1 0,0", swapped: swapped);
            V(x, "-3,0 2,0 -2,1 1,1 -1,-2 0,-2 -1,2 0,2", when: isBest, swapped);
        }
        else
        {
            V(s.XY, "-1,-1 0,-1 -1,0 0,0");
            V(s.X, "-1,0 0,0");
            V(s.Y, "0,-1 0,0");
            V(s.XY, "-2,-1 -2,0 1,-1 1,0 -1,-2 0,-2 -1,1 0,1", when: isBest);
        }
    }

    private void AddEarlierBand(Plane q)
    {
        M(q, "0,0", 1f / 16);
        M(q, "-1,0 1,0 0,1", 1f / 16);
        M(q, "-1,-1 0,-1 1,-1");
        M(q, "-1,1 1,1 -2,0 2,0 0,2", when: isBest);
        V(q, "0,0 -1,0 1,0 0,-1 0,1");
        V(q, "-1,-1 1,-1 -1,1 1,1", when: isBest || band.Number == 1);
    }

    private void AddLocalFits(Plane q, Slopes s)
    {
        Place[] known = q.At("-2,-1 -1,-1 0,-1 1,-1 2,-1 -1,-2 0,-2 1,-2");
        Place[] fits =
        [
            .. q.At("0,-1 0,-2 -1,-1 1,-1"),
            .. parity == 1 ? q.At("-1,0 1,0") : [],
            .. (band.Number switch { 0 => s.XX, 1 => s.YY, _ => s.XY }).At("0,0"),
            .. band.Number > 0 ? Q(band.C, band.Number - 1).At("0,0") : [],
        ];
        foreach (var g in fits)
        {
            Regressions.Add((known, [.. known.Select(place => g with { Dx = g.Dx + place.Dx, Dy = g.Dy + place.Dy })], g));
        }
    }

    private void AddChannel(int d, Slopes[] slopes)
    {
        Plane q = Q(d, band.Number);
        M(q, "0,0", 1f / 64);
        M(q, "-1,0 1,0 0,1", 1f / 64);
        M(q, "-1,-1 0,-1 1,-1");
        V(q, "0,0");
        V(q, "0,-1 -1,0 1,0", when: isBest);

        R(c => Q(c, band.Number).At("0,-1 -1,-1 1,-1 0,-2 " + (parity == 1 ? "-1,0 1,0" : "-2,-1 2,-1")));
        R(c => [.. slopes[c].X.At("-1,0 0,0"), .. slopes[c].Y.At("0,-1 0,0")]);
        if (isBest && band.Number > 0)
        {
            R(c => Q(c, band.Number - 1).At("0,0 -1,0 1,0 0,-1 0,1"));
        }

        void R(Func<int, Place[]> placesIn) => Regressions.Add((placesIn(band.C), placesIn(d), new Place(q, 0, 0)));
    }
}
