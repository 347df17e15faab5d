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
        StandUp result = Analyse(afterS => afterS >= fromS && afterS < untilS ? 130 - mmHg : 130);

        Assert.Equal((initial, classic, delayed), (result.Initial.Met, result.Classic.Met, result.Delayed.Met));
        Assert.Equal(10, result.HeartRateRise);
        Assert.Equal(classic ? 10 / mmHg : null, result.Ratio);
    }

    [Fact]
    public void One_odd_beat_is_no_fall_and_missing_beats_are_no_verdict()
    {
        StandUp oneOddBeat = Analyse(afterS => afterS == 8 ? 60 : 130);
        StandUp missingBeats = Analyse(afterS => afterS is > 0 and < 170 ? null : 130);

        Assert.Equal(0, oneOddBeat.Initial.Sbp);
        Assert.Null(missingBeats.Initial.Met);
        Assert.Null(missingBeats.Classic.Met);
    }

    /// <summary>A beat a second, from 100 s before standing up. The heart rate then goes from 60 to 70.</summary>
    private static StandUp Analyse(Func<double, double?> sbpAfter)
    {
        const double StandS = 1000;
        CurvePoint Beat(int afterS)
        {
            double? sbp = sbpAfter(afterS);
            return new CurvePoint(StandS + afterS, sbp, Dbp: sbp is null ? null : 75, HeartRate: afterS < 0 ? 60 : 70);
        }

        return StandUp.Analyse(Enumerable.Range(-100, 700).Select(Beat), StandS, standingS: 600);
    }
}
