using System.Numerics;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>An encoder's choice of how a channel's samples become levels.</summary>
/// <param name="Map">The numbers of the values.</param>
/// <param name="Bound">By how many levels a decoded one may be off.</param>
/// <param name="Survey">The samples that the map is for.</param>
internal sealed record MapChoice(ValueMap Map, int Bound, Survey Survey)
{
    // A later candidate must save this many bits a sample, since the estimates are rough.
    private const double Margin = 0.02;

    public static MapChoice For(ChannelKeys keys, double bound, double? noData)
    {
        SampleFormat format = keys.Samples.Format;
        Survey survey = new(keys, Ordinary.Of(format, noData));
        MapChoice[] candidates = [.. Candidates(keys, survey, bound)];
        if (candidates is [{ Map.HasRawBits: false } only])
        {
            return only;
        }

        Probes probes = new(keys.Samples);
        List<(MapChoice Choice, double Cost)> weighed = [];
        Weigh(candidates);
        Ordinary narrow = weighed.Exists(entry => entry.Choice.Map.HasRawBits) ? probes.Narrow(survey.Ordinary, format) : survey.Ordinary;
        bool isNarrower = narrow.Filler >= 0 || narrow.Least > survey.Least || narrow.Most < survey.Most;
        if (isNarrower && weighed.MinBy(entry => entry.Cost).Choice.Map.HasRawBits)
        {
            Weigh(Candidates(keys, new(keys, narrow), bound));
        }

        return weighed.MinBy(entry => entry.Cost).Choice;

        void Weigh(IEnumerable<MapChoice> choices)
        {
            foreach (MapChoice choice in choices)
            {
                weighed.Add((choice, probes.Cost(choice.Map, choice.Bound, choice.Survey) + (weighed.Count > 0 ? Margin * keys.Samples.Count : 0)));
            }
        }
    }

    /// <summary>The samples that the map cannot stand for, or null if there are none.</summary>
    public Gaps? FindGaps(Arena arena, ChannelKeys keys, double bound)
    {
        HashSet<uint> misfits = Map is GridMap { NeedsTrial: true } ? FindMisfits(keys, bound) : [];
        return Survey.OddValues + misfits.Count == 0 ? null : Gaps.Find(arena, keys, Survey.Ordinary, misfits);
    }

    private static IEnumerable<MapChoice> Candidates(ChannelKeys keys, Survey survey, double bound)
    {
        (SampleFormat format, uint least, uint most) = (keys.Samples.Format, Math.Min(survey.Least, survey.Most), survey.Most);
        if (least == most)
        {
            yield return new(new StrideMap(least, most, 1), 0, survey);
            yield break;
        }

        // A list of the values pays only if it is much shorter than an even map that is exact, or about as short as one that is not.
        long worth = long.MaxValue;
        foreach (MapChoice choice in format.IsFloat ? OfFloats(format, survey, bound) : OfIntegers(format, survey, bound))
        {
            worth = choice.Map is FloatMap ? worth : Math.Min(worth, choice.Map.IsExact ? choice.Map.Last / 2 : 4L * (choice.Map.Last + 1));
            yield return choice;
        }

        if (keys.Distinct(worth) is { } distinct && Array.FindAll(distinct, survey.Ordinary.Has) is var listed && (format.IsFloat || listed.Length <= (most - least) / survey.Stride))
        {
            TableMap table = new(listed);
            double levels = bound == 0 ? 0 : bound / table.WidestGap(format) * (format.IsFloat ? 1 - 1e-9 : 1);
            yield return new(table, (int)Math.Min(levels, table.Top), survey);
        }
    }

    private static IEnumerable<MapChoice> OfIntegers(SampleFormat format, Survey survey, double bound)
    {
        // Levels are quantized as they are predicted only where every level is a sample that may come back.
        bool canQuantize = survey.Ordinary.NoData.Least < survey.Least || survey.Ordinary.NoData.Least > survey.Most;
        foreach (uint stride in bound >= 1 && survey.Stride > 1 ? [survey.Stride, 1] : new[] { survey.Stride })
        {
            StrideMap map = new(survey.Least, survey.Most, stride);
            yield return new(map, canQuantize && map.Shift == 0 ? (int)Math.Min(bound / stride, map.Top) : 0, survey);
        }

        if (bound >= 1 && (!canQuantize || (survey.Most - survey.Least) >> ValueMap.LevelBits > 0) && Grid(format, survey, Math.Min(bound, uint.MaxValue)) is { } grid)
        {
            yield return new(grid, 0, survey);
        }
    }

    private static IEnumerable<MapChoice> OfFloats(SampleFormat format, Survey survey, double bound)
    {
        int zeros = Math.Min(BitOperations.TrailingZeroCount(survey.UsedBits), format.MantissaBits);
        int exponent = (int)(Math.Max(format.Magnitude(survey.Least), format.Magnitude(survey.Most)) >> format.MantissaBits);
        int[] knees = [1, exponent, exponent - 2, exponent - 4, exponent - 7, exponent - 12];
        ValueMap?[] maps =
        [
            bound > 0 ? Grid(format, survey, Math.Min(bound, float.MaxValue)) : null,
            survey.Grain is { } grain ? GridMap.Exact(grain, format, survey.Least, survey.Most) : null,
            .. knees.Where(knee => knee >= 1).Select(knee => new FloatMap(format, survey.Least, survey.Most, zeros, knee)).Where(map => map.Top > 0),
        ];
        return maps.OfType<ValueMap>().Select(map => new MapChoice(map, 0, survey));
    }

    private static GridMap? Grid(SampleFormat format, Survey survey, double bound) =>
        GridMap.Within(bound, format, survey.Least, survey.Most, survey.Ordinary.NoDataValue(format));

    /// <summary>The ordinary keys that would not come back within the bound, or would as the value for no data.</summary>
    private HashSet<uint> FindMisfits(ChannelKeys keys, double bound)
    {
        (SampleFormat format, Ordinary ordinary) = (keys.Samples.Format, Survey.Ordinary);
        double noData = ordinary.NoDataValue(format) ?? double.NaN;
        HashSet<uint> misfits = [];
        for (int part = 0; part < keys.Parts; part++)
        {
            ReadOnlySpan<uint> given = keys.Part(part);
            uint[] decoded = [.. given];
            Map.ToNumbers(decoded);
            Map.ToKeys(decoded, []);
            for (int index = 0; index < decoded.Length; index++)
            {
                double value = format.Value(decoded[index]);
                if (ordinary.Has(given[index]) && !(Math.Abs(value - format.Value(given[index])) <= bound && value != noData))
                {
                    misfits.Add(given[index]);
                }
            }
        }

        return misfits;
    }
}
