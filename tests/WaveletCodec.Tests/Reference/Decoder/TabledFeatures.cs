using static WaveletCodec.Tests.Reference.ByteNetwork;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 15: the planes of a level beyond its bands' <c>Q</c>, by channel and then by band.</summary>
internal sealed record TabledPlanes(Slopes[] Slopes, Plane[][] Miss, Plane[][] Expected, Plane[][] Parent);

/// <summary>Section 15: the lists of features for the coefficients of one parity in a band, and the inputs that they give.</summary>
internal sealed class TabledFeatures
{
    private readonly List<(Place[] Places, float Weight)> groups = [];
    private readonly List<Place> values = [];
    private readonly List<(Place[] Known, Place[] Guides, Place G)> regressions = [];
    private readonly Band band;
    private readonly TabledPlanes planes;
    private readonly bool isOdd;

    public TabledFeatures(Band band, int parity, TabledPlanes planes, bool isWide)
    {
        (this.band, this.planes, isOdd) = (band, planes, parity == 1);
        var earlier = new Features(band, parity, planes.Slopes, isWide);
        regressions.AddRange(earlier.Regressions);
        if (isWide)
        {
            AddWide(earlier);
        }
        else
        {
            AddNear(band.Quantized, planes.Slopes[band.C]);
        }

        M(E, "-2,-1 2,-1 0,-2", when: groups.Count % 2 == 1);
        V(D, "0,-2", when: values.Count % 2 == 1);
    }

    private Plane D => planes.Miss[band.C][band.Number];

    private Plane E => planes.Expected[band.C][band.Number];

    public (int[] Inputs, int Scale) At(int x, int y, int level, float relativeStep)
    {
        int[] sums = [.. groups.Select(group => Math.Min(group.Places.Sum(place => Math.Abs((int)place.From(x, y))), 32767))];
        int scale = Math.Min(24 + groups.Zip(sums, (group, sum) => Product(sum, (int)(group.Weight * (1 << 17)) / group.Places.Length)).Sum(), 32767);
        int per = (int)Math.Min((float)(1 << 20) / scale, 32767);
        int[] inputs =
        [
            Lg(scale) + 16, 96 + 16 * Math.Min(level, 5), band.C == 2 ? 160 : 128, 64 + Math.Clamp(Lg(relativeStep), 32, 112),
            .. groups.Zip(sums, (group, sum) => 160 + Lg(Math.Min(sum + 2 * group.Places.Length, 32767)) - Lg(group.Places.Length) - Lg(scale)),
            .. values.Select(place => 128 + Product((int)place.From(x, y), per)),
            .. regressions.Select(fit => 128 + Product(Regress(fit.Known, fit.Guides, fit.G, x, y), per)),
        ];
        return (Array.ConvertAll(inputs, Byte), scale);
    }

    private static int Lg(float x) => (BitConverter.SingleToInt32Bits(x) >> 19) - 2032;

    private static int Regress(Place[] known, Place[] guides, Place g, int x, int y)
    {
        float products = 0, squares = 2048;
        for (int i = 0; i < known.Length; i++)
        {
            float guide = guides[i].From(x, y);
            products += known[i].From(x, y) * guide;
            squares += guide * guide;
        }

        return Network.Put((products + products) / squares * g.From(x, y));
    }

    private void M(Plane plane, string places, float weight = 0, bool when = true)
    {
        if (when)
        {
            groups.Add((plane.At(places), weight));
        }
    }

    private void V(Plane plane, string places, bool when = true) => values.AddRange(when ? plane.At(places) : []);

    private void AddNear(Plane q, Slopes s)
    {
        M(q, "0,-1", 1f / 8);
        M(q, "-1,-1 1,-1", 1f / 8);
        M(E, "-1,-1 0,-1 1,-1", 1f / 8);
        M(D, "-2,-1 0,-1 2,-1 0,-2", 1f / 8);
        V(q, "0,-1 -1,-1 1,-1 0,-2");
        M(q, "-1,0 1,0", 3f / 16, when: isOdd);
        M(E, "-1,0 1,0", when: isOdd);
        V(q, "-1,0 1,0", when: isOdd);

        // These six groups are also those of section 7.
        groups.AddRange(new Features(band, 0, planes.Slopes, isBest: false).Groups.Skip(5).Take(6));
        V(s.X, "-2,0 -1,0 0,0 1,0 -1,-1 0,-1 -1,1 0,1", when: band.Number == 0);
        V(s.Y, "0,-2 0,-1 0,0 0,1 -1,-1 -1,0 1,-1 1,0", when: band.Number == 1);
        for (int b = 0; b < band.Number; b++)
        {
            Plane other = band.Other(band.C, b).Quantized;
            M(other, "0,0", 1f / 16);
            M(other, "-1,0 1,0 0,1", 1f / 16);
            V(other, "0,0 -1,0 1,0 0,-1 0,1");
        }

        if (band.C > 0)
        {
            M(band.Other(0, band.Number).Quantized, "0,0", 1f / 64);
            M(band.Other(0, band.Number).Quantized, "-1,0 1,0 0,1", 1f / 64);
            M(band.Other(3 - band.C, band.Number).Quantized, "0,0", 1f / 64);
        }
    }

    private void AddWide(Features earlier)
    {
        M(planes.Parent[band.C][band.Number], "0,0", 1f / 32);
        M(planes.Parent[band.C][band.Number], "0,-2 -2,0 2,0 0,2", 1f / 32);
        groups.AddRange(earlier.Groups);
        values.AddRange(earlier.Values);
        M(E, "0,-1");
        M(E, "-1,-1 1,-1");
        M(D, "-1,-1 0,-1 1,-1");
        M(D, "-2,-1 2,-1 -1,-2 0,-2 1,-2");
        V(D, "0,-1");
        M(E, "-1,0 1,0", when: isOdd);
        M(D, "-1,0 1,0", when: isOdd);
        V(D, "-1,0 1,0", when: isOdd);
        if (band.Number > 0)
        {
            AddOther(band.C, band.Number - 1);
        }

        if (band.C > 0)
        {
            AddOther(0, band.Number);
        }

        if (band.Number == 0)
        {
            const string Places = "-2,-1 -1,-1 0,-1 1,-1 2,-1 -1,-2 0,-2 1,-2";
            Plane x = planes.Slopes[band.C].X;
            regressions.Add((band.Quantized.At(Places), x.At(Places), new(x, 0, 0)));
        }

        void AddOther(int c, int b)
        {
            M(planes.Miss[c][b], "0,0 -1,0 1,0 0,1");
            M(planes.Expected[c][b], "0,0");
            V(planes.Miss[c][b], "0,0");
        }
    }
}
