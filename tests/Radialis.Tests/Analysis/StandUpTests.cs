using Radialis.Analysis.Standing;

namespace Radialis.Tests.Analysis;

public class StandUpTests
{
    [Theory]
    [InlineData(5, 12, 41, true, false, false)]
    [InlineData(5, 12, 39, false, false, false)]
    [InlineData(40, 600, 20, false, true, false)]
    [InlineData(40, 600, 19, false, false, false)]
    [InlineData(60, 90, 35, false, false, false)]
    [InlineData(300, 600, 25, false, false, true)]
    public void A_fall_is_claimed_only_if_it_meets_its_definition(
        double fromS,
        double untilS,
        double mmHg,
        bool initial,
        bool classic,
        bool delayed
    )
    {
        StandUp result = Of(t => t >= fromS && t < untilS ? 130 - mmHg : 130);

        Assert.Equal((initial, classic, delayed), (result.Initial.Met, result.Classic.Met, result.Delayed.Met));
        Assert.Equal((10, classic ? 10 / mmHg : null), (result.HeartRateRise, result.Ratio));
    }

    [Fact]
    public void One_odd_beat_is_no_fall_and_missing_beats_are_no_verdict()
    {
        Assert.Equal(0, Of(t => t == 8 ? 60 : 130).Initial.Sbp);
        Assert.Equal(
            (null, null),
            Of(t => t is > 0 and < 170 ? null : 130) is var unseen ? (unseen.Initial.Met, unseen.Classic.Met) : default
        );
    }

    private static StandUp Of(Func<double, double?> sbp) =>
        StandUp.Analyse(
            Enumerable
                .Range(-100, 700)
                .Select(t => new CurvePoint(1000 + t, sbp(t), sbp(t) is null ? null : 75, t < 0 ? 60 : 70)),
            1000,
            600
        );
}
