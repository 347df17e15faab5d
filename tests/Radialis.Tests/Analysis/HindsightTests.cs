using CsCheck;
using Radialis.Analysis.Hindsight;
using Radialis.Analysis.Pressure;
using Radialis.Analysis.Readings;
using Radialis.Core;
using Radialis.Simulator;

namespace Radialis.Tests.Analysis;

/// <summary>The estimate's arithmetic, on pulses made by a rule.</summary>
public class HindsightTests
{
    private const double HalfReadingS = CuffReading.WindowS / 2;

    [Fact]
    public void Four_terms_give_what_weighing_every_reading_afresh_gives()
    {
        Gen.Select(Gen.Double[1, 5].Array[1, 12], Gen.Double[-0.3, 1.3], Gen.Int[1, 9999]).Check(Holds);

        static void Holds((double[] GapPowers, double Place, int Seed) drawn)
        {
            var random = new SeededRandom(drawn.Seed);
            double timeS = 0;
            List<CalibrationPoint> points =
            [
                .. drawn.GapPowers.Select(power => Point(timeS += Math.Pow(10, power), random.Between(118, 130))),
            ];
            double askedS = drawn.Place * timeS;

            HindsightPressure estimate = Estimator(points, _ => 250).Estimate(Pulse(askedS - HalfReadingS, 250));

            Expectation direct = Expectation.Of(Point(askedS, sbp: 300), points, ModelFitter.Default);
            double cuffSd = PersonalFit.CuffSdShare * direct.Predicted.Sbp;
            Assert.Equal(direct.Predicted.Sbp, estimate.SbpQ2 / 4.0, 0.13);
            Assert.Equal(Math.Sqrt((direct.Sd.Sbp * direct.Sd.Sbp) - (cuffSd * cuffSd)), estimate.SbpSdQ2 / 4.0, 0.15);
        }
    }

    [Fact]
    public void The_error_is_narrowest_at_a_reading_and_grows_to_both_sides()
    {
        HindsightEstimator estimator = Estimator([Point(0, 120), Point(36_000, 126)], _ => 250);

        int SdQ2(double timeS) => estimator.Estimate(Pulse(timeS - HalfReadingS, 250)).SbpSdQ2;

        double[][] walksFromReadings =
        [
            [0, -120, -900, -9e5],
            [0, 120, 900, 18_000],
            [36_000, 35_880, 35_100, 18_000],
            [36_000, 36_120, 9e5],
        ];
        foreach (double[] walk in walksFromReadings)
        {
            int[] sdsQ2 = [.. walk.Select(SdQ2)];
            Assert.Equal(sdsQ2.Distinct().Order(), sdsQ2);
        }
    }

    [Fact]
    public void A_change_between_two_close_readings_is_placed_where_the_pulse_changed()
    {
        static double ArrivalMs(double timeS) => timeS < 120 ? 250 : 247;
        HindsightEstimator estimator = Estimator([Point(0, 120), Point(900, 140, arrivalMs: 247)], ArrivalMs);

        double Sbp(double timeS) => estimator.Estimate(Pulse(timeS, ArrivalMs(timeS))).SbpQ2 / 4.0;

        Assert.InRange(Sbp(60), 120, 123);
        Assert.InRange(Sbp(240), 135, 140);
    }

    [Fact]
    public void Years_of_readings_leave_no_step_where_one_block_of_them_meets_the_next()
    {
        var random = new SeededRandom(5);
        static double TrueSbp(double day) => 135 + (15 * Math.Sin(day / 40));
        List<CalibrationPoint> points =
        [
            .. Enumerable.Range(0, 1460).Select(n => Point(n * 43_200.0, TrueSbp(n / 2.0) + (5 * random.Noise()))),
        ];
        HindsightEstimator estimator = Estimator(points, _ => 250);

        double Sbp(double timeS) => estimator.Estimate(Pulse(timeS, 250)).SbpQ2 / 4.0;

        foreach (double readingS in points.Select(point => point.Reading.TimeS))
        {
            Assert.Equal(Sbp(readingS - 10_800), Sbp(readingS + 10_800), 1.5);
            Assert.Equal(TrueSbp(readingS / 86_400), Sbp(readingS + 21_600), 6.0);
        }
    }

    private static double[] FeatureValues(double arrivalMs) => [arrivalMs, 56, 180, 70, 300];

    private static CalibrationPoint Point(double timeS, double sbp, double arrivalMs = 250) =>
        new(new CuffReading(timeS, sbp, 0.6 * sbp), FeatureValues(arrivalMs));

    private static PulseSample Pulse(double timeS, double arrivalMs) =>
        new(timeS, FeatureValues(arrivalMs)) { Quality = 100 };

    private static HindsightEstimator Estimator(List<CalibrationPoint> points, Func<double, double> arrivalMs) =>
        new(new TrustedReadings(ModelFitter.Default, points, held: []), new RuledPulses(arrivalMs));

    private sealed class RuledPulses(Func<double, double> arrivalMs) : IPulseHistory
    {
        public double? FingerLagMs => null;

        public List<PulseSample> Minutes(TimeRange range)
        {
            double firstS = (60 * Math.Ceiling((range.FromS - 30) / 60)) + 30;
            IEnumerable<double> middlesS = Enumerable.InfiniteSequence(firstS, 60).TakeWhile(range.Holds);
            return [.. middlesS.Select(timeS => Pulse(timeS, arrivalMs(timeS)))];
        }

        public TimeRange Seating(double timeS) => TimeRange.Always;
    }
}
