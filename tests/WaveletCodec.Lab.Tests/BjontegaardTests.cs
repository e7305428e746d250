namespace WaveletCodec.Lab.Tests;

public class BjontegaardTests
{
    private static readonly RatePoint[] Anchor = [new(0.125, 27.1), new(0.25, 29.0), new(0.5, 32.4), new(1, 36.3), new(2, 41.9)];
    private static readonly RatePoint[] Uneven = [new(0.1, 27.9), new(0.31, 31.5), new(0.4, 31.9), new(0.9, 37.0), new(1.3, 39.2), new(2.9, 47)];

    [Fact]
    public void Deltas_match_the_integrals_of_SciPys_PchipInterpolator()
    {
        Assert.Equal(-23.141794303242357, Bjontegaard.Rate(Anchor, Uneven).Value.Value, 1e-10);
        Assert.Equal(1.3173005330590726, Bjontegaard.Score(Anchor, Uneven).Value.Value, 1e-10);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void Rates_scaled_by_nine_tenths_give_minus_ten_percent(int points)
    {
        var delta = Bjontegaard.Rate(Anchor[..points], Anchor[..points].Select(point => point with { Rate = 0.9 * point.Rate })).Value;

        Assert.Equal(-10, delta.Value, 1e-10);
        Assert.Equal(1, delta.Overlap);
    }

    [Fact]
    public void Scores_raised_by_half_a_decibel_give_that() =>
        Assert.Equal(0.5, Bjontegaard.Score(Anchor, Anchor.Select(point => point with { Score = point.Score + 0.5 })).Value.Value, 1e-10);

    // One cubic through all four points gives thousands of percent on such curves.
    [Fact]
    public void Scores_bunched_at_their_ceiling_stay_between_the_measured_ratios()
    {
        RatePoint[] anchor = [new(1, 0.97), new(2, 0.9990), new(4, 0.99990), new(8, 0.99991)];
        RatePoint[] test = [new(0.9, 0.97), new(1.9, 0.9991), new(3.8, 0.999905), new(7, 0.99991)];

        Assert.InRange(Bjontegaard.Rate(anchor, test).Value.Value, -12.5, -5);
    }

    [Fact]
    public void Order_repeats_lossless_files_and_beaten_points_change_nothing()
    {
        RatePoint[] untidy = [.. Uneven.Reverse(), Uneven[2], new(9, double.PositiveInfinity), new(1, 33), new(0.9, 36), new(5, double.NaN)];

        Assert.Equal(Bjontegaard.Rate(Anchor, Uneven), Bjontegaard.Rate(Anchor, untidy));
    }

    [Fact]
    public void The_overlap_is_a_share_of_the_anchors_range() =>
        Assert.Equal(0.1, Bjontegaard.Rate([new(1, 30), new(2, 40)], [new(1, 39), new(2, 60)]).Value.Overlap, 1e-12);

    [Fact]
    public void Curves_that_only_touch_or_are_no_curves_have_no_delta()
    {
        Assert.Null(Bjontegaard.Rate(Anchor[..2], Anchor[1..]));
        Assert.Null(Bjontegaard.Score(Anchor[..2], Anchor[2..]));
        Assert.Null(Bjontegaard.Rate(Anchor, Anchor[2..3]));
        Assert.Null(Bjontegaard.Rate([], Anchor));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    public void A_rate_must_be_positive(double rate) => Assert.Throws<ArgumentException>(() => Bjontegaard.Rate(Anchor, [new(rate, 30), new(1, 35)]));
}
