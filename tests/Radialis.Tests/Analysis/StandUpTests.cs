using CsCheck;
using Radialis.Analysis.Standing;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Reporting.Text;

namespace Radialis.Tests.Analysis;

public class StandUpTests
{
    private const double StandS = 1000;

    private static readonly WristResponse SeenToRise = new(Rose: true, ForcePulseChangePercent: null);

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
        Assert.Equal(initial || classic || delayed ? StandVerdict.Fall : StandVerdict.NoFall, result.Verdict);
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
        Assert.Equal(StandVerdict.CannotTell, missingBeats.Verdict);
    }

    [Theory]
    [InlineData("130/80 125/80 128/82", "cuff_within_limits")]
    [InlineData("130/80 111/71 111/71", "cuff_within_limits")]
    [InlineData("130/80 110/80 128/82", "cuff_fall")]
    [InlineData("130/80 128/80 128/70", "cuff_fall")]
    [InlineData("100/60 89/58 95/60", "cuff_fall")]
    [InlineData("130/80 - 105/78", "cuff_fall")]
    [InlineData("130/80 125/80 128/82 105/75", "cuff_fall")]
    [InlineData("130/80 125/80 -", "readings_missing")]
    [InlineData("130/80 - 125/80 125/80", "readings_missing")]
    [InlineData("- 125/80 125/80", "readings_missing")]
    [InlineData("- 85/55 -", "low_pressure")]
    [InlineData("88/56 85/55 86/55", "low_pressure")]
    [InlineData("150/80 182/78 140/80", "large_rise")]
    [InlineData("- - -", "estimate_only")]
    public void The_cuff_judges_a_test(string readings, string reason)
    {
        StandUp result = StandUp.OfEstimated(Beats(_ => 130), Test(readings), SeenToRise);

        Assert.Equal(reason, EnumText.Spell(result.Reason));
        Assert.Equal(reason == "cuff_within_limits", result.Classic.Met == false && result.Delayed.Met != true);
    }

    [Theory]
    [InlineData(true, null, 180, "cuff_within_limits")]
    [InlineData(null, true, 180, "cuff_within_limits")]
    [InlineData(null, null, 180, "rise_not_seen")]
    [InlineData(false, true, 180, "did_not_rise")]
    [InlineData(true, false, 180, "did_not_stay_up")]
    [InlineData(true, true, 170, "too_short")]
    public void Good_readings_clear_only_someone_who_stood_for_three_minutes(
        bool? rose,
        bool? stood,
        double standingS,
        string reason
    )
    {
        StandTest test = Test("130/80 125/80 128/82", standingS) with { Stood = stood };

        StandUp result = StandUp.OfEstimated(Beats(_ => 130), test, SeenToRise with { Rose = rose });

        Assert.Equal(reason, EnumText.Spell(result.Reason));
    }

    [Theory]
    [InlineData("130/80 128/74 121/74", 9, 6)]
    [InlineData("130/80 114/79 114/75", 16, 5)]
    public void Of_two_readings_equally_near_a_limit_the_lower_is_shown(string readings, double sbp, double dbp)
    {
        StandUp result = StandUp.OfEstimated(Beats(_ => 130), Test(readings, 180), SeenToRise);

        Assert.Equal(new Fall(FallBasis.Cuff, false, sbp, dbp, 180), result.Classic);
    }

    [Fact]
    public void The_cuff_wins_over_the_estimate_which_alone_can_only_warn()
    {
        IEnumerable<CurvePoint> falling = Beats(afterS => afterS > 20 ? 105 : 130);

        StandUp alone = StandUp.OfEstimated(falling, Test("- - -"), SeenToRise);
        StandUp halfChecked = StandUp.OfEstimated(falling, Test("130/80 128/80 -"), SeenToRise);
        StandUp cleared = StandUp.OfEstimated(falling, Test("130/80 128/80 128/80", 180), SeenToRise);
        StandUp missed = StandUp.OfEstimated(Beats(_ => 130), Test("130/80 100/70 105/75"), SeenToRise);

        Assert.Equal((StandVerdict.PossibleFall, true, null), (alone.Verdict, alone.Classic.Met, alone.Ratio));
        Assert.Equal(StandVerdict.PossibleFall, halfChecked.Verdict);
        Assert.Equal(StandVerdict.NoFall, cleared.Verdict);
        Assert.Equal(new Fall(FallBasis.Cuff, true, 30, 10, 60), missed.Classic);
        Assert.Equal(10 / 25.0, missed.Ratio);
    }

    [Fact]
    public void No_fall_is_hidden_and_nothing_reassures_without_the_evidence()
    {
        Gen<SbpDbp?> reading = Gen.Select(Gen.Int[100, 135], Gen.Int[68, 80], Gen.Int[0, 4])
            .Select((sbp, dbp, dice) => dice == 0 ? null : (SbpDbp?)new SbpDbp(sbp, dbp));
        Gen<bool?> maybe = Gen.Int[0, 3].Select(dice => dice == 0 ? null : (bool?)(dice > 1));
        var verdicts = new HashSet<StandVerdict>();

        void Check((SbpDbp?[] Taken, bool? Rose, bool? Stood, int StandingS, int EstimatedFall) given)
        {
            var cuff = new StandReadings(given.Taken[0], given.Taken[1], given.Taken[2], given.Taken[3]);
            var test = new StandTest(new TimeRange(StandS, StandS + given.StandingS), cuff, given.Stood);
            IEnumerable<CurvePoint> beats = Beats(afterS => afterS > 0 ? 130 - given.EstimatedFall : 130);

            StandUp result = StandUp.OfEstimated(beats, test, SeenToRise with { Rose = given.Rose });

            bool fell = given.Taken[1..].Any(up => cuff.Lying?.Sbp - up?.Sbp >= 20 || cuff.Lying?.Dbp - up?.Dbp >= 10);
            bool stood = (given.Rose ?? given.Stood) == true && given.Stood != false && given.StandingS >= 179;
            string words = string.Join(' ', [.. StandUpText.Cells(result), .. StandVerdictText.Sentences(result)]);
            bool reassures =
                words.Contains("within the limit", StringComparison.Ordinal)
                || new[] { result.Initial, result.Classic, result.Delayed }.Any(fall => fall.Met == false);
            Assert.Equal(fell, result.Verdict == StandVerdict.Fall);
            Assert.True(!reassures || (stood && !given.Taken.Take(3).Contains(null)), words);
            verdicts.Add(result.Verdict);
        }

        Gen.Select(reading.Array[4], maybe, maybe, Gen.Int[30, 600], Gen.Int[-10, 25]).Check(Check, 600);
        Assert.Equal(4, verdicts.Count);
    }

    [Theory]
    [InlineData(ArmPosition.Heart, BeatFlags.None, 1, false)]
    [InlineData(ArmPosition.Heart, BeatFlags.Moving, 1, null)]
    [InlineData(ArmPosition.Unknown, BeatFlags.None, 1, null)]
    [InlineData(ArmPosition.Heart, BeatFlags.None, 5, null)]
    public void Only_a_wrist_that_was_watched_and_kept_still_shows_that_nobody_rose(
        ArmPosition arm,
        BeatFlags flagsAtCue,
        int beatEveryS,
        bool? rose
    )
    {
        Beat BeatAt(int afterS) =>
            new()
            {
                TimeS = StandS + afterS,
                Arm = arm,
                Flags = afterS == 0 ? flagsAtCue : BeatFlags.None,
                Force = new ForceShape(AmplitudeLog: afterS < 0 ? 200 : 168, 0.4, null, null),
            };

        Beat[] beats = [.. Enumerable.Range(-65, 245).Where(afterS => afterS % beatEveryS == 0).Select(BeatAt)];
        var standing = new TimeRange(StandS, StandS + 180);

        WristResponse wrist = WristResponse.Of(beats, standing, sawRise: false, domeShifted: false);

        Assert.Equal(rose, wrist.Rose);
        Assert.Equal(-50, wrist.ForcePulseChangePercent!.Value, 1e-6);
        Assert.Null(WristResponse.Of(beats, standing, sawRise: false, domeShifted: true).ForcePulseChangePercent);
    }

    private static StandTest Test(string readings, double standingS = 600) =>
        new(new TimeRange(StandS, StandS + standingS), TypedReadings.Of(readings));

    private static StandUp Analyse(Func<double, double?> sbpAfter) =>
        StandUp.OfMeasured(Beats(sbpAfter), new TimeRange(StandS, StandS + 600));

    /// <summary>A beat a second, from 100 s before standing up. The heart rate then goes from 60 to 70.</summary>
    private static IEnumerable<CurvePoint> Beats(Func<double, double?> sbpAfter)
    {
        CurvePoint Beat(int afterS)
        {
            double? sbp = sbpAfter(afterS);
            return new CurvePoint(StandS + afterS, sbp, Dbp: sbp is null ? null : 75, HeartRate: afterS < 0 ? 60 : 70);
        }

        return Enumerable.Range(-100, 700).Select(Beat);
    }
}
