using CsCheck;
using Radialis.Analysis.Pressure;
using Radialis.Analysis.Readings;
using Radialis.Core;

namespace Radialis.Tests.Analysis;

public class ReadingReviewTests
{
    private const double HalfDayS = 12 * 3600;

    private static readonly double[] SteadyPulse = [250, 56, 180, 70, 300];

    [Theory]
    [InlineData(10, "212/78", "")]
    [InlineData(10, "122/78 212/78", "212/78")]
    [InlineData(10, "212/78 122/78", "212/78")]
    [InlineData(10, "170/100 107/70", "107/70")]
    [InlineData(10, "120/80 300/200 41/21", "300/200 41/21")]
    [InlineData(10, "120/80 200/110 160/95", "200/110 160/95")]
    [InlineData(10, "152/78 122/78 124/80", "152/78")]
    [InlineData(10, "122/78 140/88 119/76", "")]
    [InlineData(10, "122/78 212/78 208/84", "122/78")]
    [InlineData(10, "122/78 124/80 212/78 208/84", "")]
    [InlineData(HalfDayS, "120/80 145/92 112/70 135/88", "")]
    [InlineData(HalfDayS, "120/80 122/78 119/120 121/79", "119/120")]
    [InlineData(HalfDayS, "120/80 122/78 119/79 170/100 190/108", "")]
    [InlineData(2 * HalfDayS, "178/105 120/80 122/78 119/79", "")]
    [InlineData(HalfDayS, "212/78 120/80 122/78 119/79 121/81 212/78", "212/78 212/78")]
    public void A_reading_is_held_if_it_is_far_from_the_others_and_none_near_it_agrees(
        double apartS,
        string typed,
        string held
    )
    {
        List<CalibrationPoint> points =
        [
            .. typed
                .Split(' ')
                .Select(text => text.Split('/'))
                .Select((pair, n) => Point(n * apartS, Command.Number(pair[0]), Command.Number(pair[1]))),
        ];

        IEnumerable<CuffReading> found = ReadingReview
            .Held(points, ModelFitter.Default)
            .Keys.Order()
            .Select(place => points[place].Reading);

        Assert.Equal(held, string.Join(' ', found.Select(reading => $"{reading.Sbp}/{reading.Dbp}")));
    }

    [Fact]
    public void A_reading_that_the_pulse_explains_is_not_held()
    {
        CalibrationPoint rest = Point(0, sbp: 120, dbp: 80);
        CalibrationPoint effort = Point(60, sbp: 165, dbp: 100);

        Assert.Single(ReadingReview.Held([rest, effort], ModelFitter.Default));
        Assert.Empty(
            ReadingReview.Held([rest, effort with { FeatureValues = [190, 56, 180, 70, 300] }], ModelFitter.Default)
        );
    }

    [Fact]
    public void Confirming_a_change_leaves_the_one_reading_before_it_in_use() =>
        Assert.Empty(
            ReadingReview.Held(
                [Point(0, 120, 80), Point(60, 190, 110) with { IsConfirmed = true }],
                ModelFitter.Default
            )
        );

    [Fact]
    public void A_slip_anywhere_among_ordinary_readings_moves_no_pressure_and_widens_the_error()
    {
        Gen.Select(Gen.Int[-8, 8].Array[1, 30], Gen.Double[-1, 1], OneOf(-70, 70, 90, 150)).Check(Holds);

        static void Holds((int[] Scatter, double Place, int Slip) drawn)
        {
            List<CalibrationPoint> ordinary = Ordinary(drawn.Scatter);
            double slipS = drawn.Place * (ordinary[^1].Reading.TimeS + HalfDayS);
            List<CalibrationPoint> all =
            [
                .. ordinary.Append(Point(slipS, 130 + drawn.Slip, 45)).OrderBy(point => point.Reading.TimeS),
            ];

            TrustedReadings without = Trusted(ordinary);
            TrustedReadings with = Trusted(all);

            Assert.Equal(without.Points, with.Points);
            Assert.InRange(Assert.Single(with.Disagreements).Sd.Sbp, 15, 40);
            bool isUnsettled = slipS > ordinary[^1].Reading.TimeS - Disagreement.SittingS;
            Assert.Equal(isUnsettled, with.LatestModel()!.Sbp.BaseSd > 15);
        }
    }

    [Fact]
    public void A_real_change_reaches_the_device_within_two_readings_and_lasts()
    {
        Gen.Select(Gen.Int[-5, 5].Array[2, 60], OneOf(-40, 35, 50, 80), Gen.Double[30, HalfDayS]).Check(Holds);

        static void Holds((int[] Scatter, int Change, double ApartS) drawn)
        {
            List<CalibrationPoint> points = Ordinary(drawn.Scatter);
            double firstS = points[^1].Reading.TimeS + HalfDayS;
            double sbp = 130 + drawn.Change;
            points.Add(Point(firstS, sbp - 3, 0.6 * sbp));
            points.Add(Point(firstS + drawn.ApartS, sbp + 3, 0.6 * sbp));

            PressureModel model = Trusted(points).LatestModel()!;

            Assert.All([0, HalfDayS], ageS => Assert.Equal(sbp, model.At(SteadyPulse, ageS).Sbp, 5.0));
        }
    }

    private static Gen<int> OneOf(params int[] values) => Gen.Int[0, values.Length - 1].Select(place => values[place]);

    private static CalibrationPoint Point(double timeS, double sbp, double dbp) =>
        new(new CuffReading(timeS, sbp, dbp), SteadyPulse);

    /// <summary>Twice a day, around 130/78.</summary>
    private static List<CalibrationPoint> Ordinary(int[] scatter) =>
        [.. scatter.Select((mmHg, n) => Point(n * HalfDayS, 130 + mmHg, 78 + (mmHg / 2.0)))];

    private static TrustedReadings Trusted(List<CalibrationPoint> points)
    {
        Dictionary<int, Expectation> held = ReadingReview.Held(points, ModelFitter.Default);
        List<CalibrationPoint> used = [.. points.Where((_, place) => !held.ContainsKey(place))];
        return new TrustedReadings(ModelFitter.Default, used, held.Select(one => (points[one.Key], one.Value)));
    }
}
