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

    public static MapChoice For(ChannelSamples samples, double bound, double? noData)
    {
        SampleFormat format = samples.Format;
        uint[]? distinct = Survey.FindDistinct(samples);
        if (distinct is not null && (distinct[0] < samples.Allowed.Least || distinct[^1] > samples.Allowed.Most))
        {
            double sample = format.Value(distinct[0] < samples.Allowed.Least ? distinct[0] : distinct[^1]);
            throw new ArgumentException(
                $"A sample is {sample}, but the image's samples run from {format.Value(samples.Allowed.Least)} to {format.Value(samples.Allowed.Most)}.");
        }

        Survey survey = new(samples, Ordinary.Of(format, noData), distinct);
        MapChoice[] candidates = [.. Candidates(survey, format, bound)];
        if (candidates is [{ Map.HasRawBits: false } only])
        {
            return only;
        }

        Probes probes = new(samples);
        MapChoice best = Cheapest(candidates);
        Ordinary narrow = best.Map.HasRawBits ? probes.Narrow(survey.Ordinary, format) : survey.Ordinary;
        bool isNarrower = narrow.Filler >= 0 || narrow.Least > survey.Least || narrow.Most < survey.Most;
        return isNarrower ? Cheapest([best, .. Candidates(new(samples, narrow, distinct), format, bound)]) : best;

        MapChoice Cheapest(MapChoice[] choices) => choices
            .Index()
            .MinBy(choice => probes.Cost(choice.Item.Map, choice.Item.Bound, choice.Item.Survey) + (choice.Index > 0 ? Margin * samples.Count : 0))
            .Item;
    }

    /// <summary>The samples that the map cannot stand for.</summary>
    public Gaps? FindGaps(ChannelSamples samples, double bound)
    {
        Ordinary ordinary = Survey.Ordinary;
        if (Map is not GridMap grid)
        {
            return Survey.OddValues == 0 ? null : Gaps.Find(samples, key => !ordinary.Has(key));
        }

        double noData = NoData(ordinary, samples.Format) ?? double.NaN;
        return Gaps.Find(samples, key => !ordinary.Has(key) || !grid.Holds(key, bound, noData));
    }

    private static double? NoData(Ordinary ordinary, SampleFormat format) => ordinary.NoData.Least < 0 ? null : format.Value((uint)ordinary.NoData.Least);

    private static IEnumerable<MapChoice> Candidates(Survey survey, SampleFormat format, double bound)
    {
        (uint least, uint most) = (Math.Min(survey.Least, survey.Most), survey.Most);
        if (least == most)
        {
            yield return new(new StrideMap(least, most, 1), 0, survey);
            yield break;
        }

        // Levels are quantized as they are predicted only where every level is a sample that may come back.
        bool canQuantize = !format.IsFloat && (survey.Ordinary.NoData.Least < least || survey.Ordinary.NoData.Least > most);
        if (!format.IsFloat)
        {
            foreach (uint stride in bound >= 1 && survey.Stride > 1 ? [survey.Stride, 1] : new[] { survey.Stride })
            {
                StrideMap map = new(least, most, stride);
                yield return new(map, canQuantize && map.Shift == 0 ? (int)Math.Min(bound / stride, map.Top) : 0, survey);
            }
        }

        bool needsGrid = format.IsFloat ? bound > 0 : bound >= 1 && (!canQuantize || (most - least) >> ValueMap.LevelBits > 0);
        if (needsGrid && GridMap.Within(Math.Min(bound, float.MaxValue), format, least, most, NoData(survey.Ordinary, format)) is { } grid)
        {
            yield return new(grid, 0, survey);
        }

        foreach (FloatMap map in format.IsFloat ? FloatMaps(survey, format) : [])
        {
            yield return new(map, 0, survey);
        }

        if (survey.Distinct is { } keys && (format.IsFloat || keys.Length - 1 < (most - least) / survey.Stride))
        {
            TableMap table = new(keys);
            double levels = bound == 0 ? 0 : bound / table.WidestGap(format) * (format.IsFloat ? 1 - 1e-9 : 1);
            yield return new(table, (int)Math.Min(levels, table.Top), survey);
        }
    }

    private static IEnumerable<FloatMap> FloatMaps(Survey survey, SampleFormat format)
    {
        int zeros = Math.Min(BitOperations.TrailingZeroCount(survey.UsedBits), format.MantissaBits);
        uint largest = Math.Max(format.BitsOf(survey.Least) & ~format.SignBit, format.BitsOf(survey.Most) & ~format.SignBit);
        int exponent = (int)(largest >> format.MantissaBits);
        int[] knees = [1, exponent, exponent - 2, exponent - 4, exponent - 7, exponent - 12];
        return knees.Where(knee => knee >= 1).Select(knee => new FloatMap(format, survey.Least, survey.Most, zeros, knee)).Where(map => map.Top > 0);
    }
}
