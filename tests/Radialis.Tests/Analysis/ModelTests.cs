using CsCheck;
using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;

namespace Radialis.Tests.Analysis;

public class ModelTests
{
    // Half of the usual height.
    private const double GeschePathCm = 87.5;

    [Fact]
    public void The_device_keeps_within_half_a_mmHg_of_every_model()
    {
        Gen.Int[1, 99_999].Check(Holds, cases: 800);

        static void Holds(int seed)
        {
            var random = new SeededRandom(seed);
            ModelKind kind = Enum.GetValues<ModelKind>()[seed % 8];
            int pointCount = seed % 5 == 0 ? 40 : 1 + (seed % 5);
            PressureModel model = Fitter(kind).Fit(RandomPoints(random, pointCount));

            int answered = 0;
            for (int trial = 0; trial < 20; trial++)
            {
                double ageS = Math.Round(Math.Pow(10, random.Between(0, 6)));
                Beat probe = RandomProbe(random, model.Reference[Features.Arrival], trial);
                if (OnDevice(model, probe, ageS) is { Sbp: { } sbp, Dbp: { } dbp })
                {
                    answered++;
                    (double hostSbp, double hostDbp) = model.At(CalibrationPoint.ValuesOf(probe), ageS);
                    Assert.Equal(hostSbp, sbp, 0.5);
                    Assert.Equal(hostDbp, dbp, 0.5);
                }
            }

            Assert.InRange(answered, 8, 20);
        }
    }

    [Fact]
    public void Any_coefficients_the_device_accepts_give_a_possible_pressure_or_none()
    {
        Gen.Select(Gen.Byte.Array[106], Gen.Int[1000, 7000], Gen.Int[0, 255]).Check(Holds, cases: 5000);

        static void Holds((byte[] Coefficients, int ArrivalTenthsMs, int ShapeMs) drawn)
        {
            byte[] header = [3, 112, 0, 0, 0, 0, 0x10, 0];
            var record = new CalibrationRecord();
            record.TryRead([.. header, .. drawn.Coefficients], 0);
            record.ReferenceQ4[Features.Arrival] = 250 * 16;
            record.Sbp.LevelQ2 = 130 * 4;
            record.Dbp.LevelQ2 = 80 * 4;
            record.AgeS &= int.MaxValue;
            var probe = new Beat
            {
                PatMs = drawn.ArrivalTenthsMs / 10.0,
                RrMs = 16 * drawn.ShapeMs,
                RiseMs = drawn.ShapeMs,
                CrestMs = 2 * drawn.ShapeMs,
                WidthMs = 4 * drawn.ShapeMs,
            };

            Beat beat = LastEstimate(record, probe, repeats: 3, apartUs: 1_000_000);

            Assert.True(beat is { Sbp: null } or { Sbp: <= 300, Dbp: >= 15, SbpSd: > 0 }, $"{beat}");
        }
    }

    [Theory]
    [InlineData("Linear")]
    [InlineData("Inverse")]
    [InlineData("InverseSquare")]
    [InlineData("Hyperbola")]
    [InlineData("MoensKorteweg")]
    [InlineData("Gesche")]
    [InlineData("Ridge")]
    public void A_published_model_recovers_its_own_formula_from_plentiful_beats(string name)
    {
        ModelKind kind = Enum.Parse<ModelKind>(name);
        double Truth(double ms, double bpm) =>
            kind switch
            {
                ModelKind.Linear => 330 - (0.6 * ms),
                ModelKind.Inverse => (60_000 / ms) - 50,
                ModelKind.InverseSquare => 40 + (1e7 / (ms * ms)),
                ModelKind.Hyperbola => 26_000 / (ms - 130),
                ModelKind.MoensKorteweg => 1290 - (200 * Math.Log(ms)),
                ModelKind.Gesche => GescheCurve.MmHg(GeschePathCm / ms) - 15,
                _ => 300 - (0.4 * (ms + 180)) + (0.5 * bpm),
            };
        CalibrationPoint NthPoint(int n)
        {
            double ms = 305.0 + (n * 7 % 50);
            double bpm = 60.0 + (n % 23);
            return Point(timeS: n, Truth(ms, bpm), ms, bpm);
        }

        PressureModel model = Fitter(kind).Fit(Points(200, NthPoint));

        double FittedSbp(double ms) => model.At(FeatureValues(ms, bpm: 75), ageS: 0).Sbp;
        Assert.All([290.0, 330, 375], ms => Assert.Equal(Truth(ms, bpm: 75), FittedSbp(ms), 0.3));
    }

    [Theory]
    [InlineData(350, 139.2)]
    [InlineData(250, 233.0)]
    [InlineData(180, 1370.3)]
    public void Gesche_is_the_published_curve(double ms, double mmHg) =>
        Assert.Equal(mmHg, GescheCurve.MmHg(GeschePathCm / ms), 0.06);

    [Fact]
    public void Gesche_gives_nothing_where_its_ninth_power_takes_over()
    {
        PressureModel model = Fitter(ModelKind.Gesche).Fit([Point(timeS: 0, sbp: 120, arrivalMs: 200)]);

        Beat inRange = OnDevice(model, Probe(arrivalMs: 180));
        Beat tooFast = OnDevice(model, Probe(arrivalMs: 145));

        Assert.Equal(120 + 17.6, inRange.Sbp!.Value, 0.6);
        Assert.Null(tooFast.Sbp);
        Assert.True(tooFast.Flags.HasFlag(BeatFlags.OutOfRange));
    }

    [Fact]
    public void Further_readings_make_the_slope_personal_and_surer()
    {
        double[] arrivalsMs = [250, 225, 270, 230, 250];
        CalibrationPoint[] points =
        [
            .. arrivalsMs.Select((ms, n) => Point(n * 120, sbp: 120 - (1.3 * (ms - 250)), ms)),
        ];

        FittedTerms first = Fitter().Fit(points[..1]).Sbp;
        FittedTerms fifth = Fitter().Fit(points).Sbp;

        Assert.InRange(first.Slopes[Features.Arrival], -0.8, -0.5);
        Assert.InRange(fifth.Slopes[Features.Arrival], -1.3, -1.05);
        Assert.InRange(fifth.SlopeSds[Features.Arrival], 0, first.SlopeSds[Features.Arrival] / 2);
    }

    [Fact]
    public void A_slope_of_the_wrong_sign_is_never_taken_from_a_few_readings()
    {
        Gen.Select(Gen.Int[2, 5], Gen.Double[0.5, 2], Gen.Int[0, 6], Gen.Int[40, 9000]).Check(Holds);

        static void Holds((int Count, double WrongSlope, int Kind, int GapS) drawn)
        {
            CalibrationPoint NthPoint(int n) =>
                Point(n * drawn.GapS, sbp: 110 + (drawn.WrongSlope * 15 * n), arrivalMs: 220 + (15 * n));

            PressureModel model = Fitter((ModelKind)drawn.Kind).Fit(Points(drawn.Count, NthPoint));

            Assert.InRange(model.Sbp.Slopes[Features.Arrival], -3, -0.05);
            Assert.InRange(model.Dbp.Slopes[Features.Arrival], -3, -0.03);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(3)]
    public void One_bad_reading_among_four_moves_the_estimate_little(int bad)
    {
        CalibrationPoint[] points = Points(4, n => Point(n * 3600, sbp: n == bad ? 205 : 120, arrivalMs: 250));

        Beat beat = OnDevice(Fitter().Fit(points), Probe(arrivalMs: 250));

        Assert.Equal(120, beat.Sbp!.Value, 4.0);
    }

    [Fact]
    public void Two_readings_that_cannot_both_be_right_ask_for_a_third()
    {
        CalibrationPoint[] points =
        [
            Point(timeS: 0, sbp: 120, arrivalMs: 250),
            Point(timeS: 120, sbp: 190, arrivalMs: 250),
        ];

        Beat beat = OnDevice(Fitter().Fit(points), Probe(arrivalMs: 250));

        Assert.True(AsksForReading(beat));
    }

    [Fact]
    public void Uncertainty_grows_with_age_distance_poor_signal_and_irregular_rhythm_and_the_first_two_ask_for_a_cuff()
    {
        PressureModel model = Fitter().Fit([Point(timeS: 0, sbp: 120, arrivalMs: 250)]);
        Beat usual = Probe(arrivalMs: 250);

        Beat fresh = OnDevice(model, usual);
        Beat aged = OnDevice(model, usual, ageS: 14 * 86_400);
        Beat distant = OnDevice(model, Probe(arrivalMs: 170));
        Beat poor = OnDevice(model, usual with { Quality = 60 });
        Beat irregular = OnDevice(model, usual with { Flags = BeatFlags.Irregular });

        double leastSd = 1.3 * fresh.SbpSd!.Value;
        Assert.All([aged, distant, poor, irregular], beat => Assert.InRange(beat.SbpSd!.Value, leastSd, 64));
        Assert.All([aged, distant], beat => Assert.True(AsksForReading(beat)));
        Assert.All([fresh, poor, irregular], beat => Assert.False(AsksForReading(beat)));
    }

    [Fact]
    public void Readings_that_agree_hour_after_hour_stop_the_asking()
    {
        CalibrationPoint[] points = Points(5, n => Point(n * 7200, sbp: 120, arrivalMs: 250));

        Beat beat = OnDevice(Fitter().Fit(points), Probe(arrivalMs: 245), ageS: 6 * 3600);

        Assert.False(AsksForReading(beat));
    }

    [Fact]
    public void A_noisier_pulse_moves_the_estimate_less_but_never_not_at_all_and_its_error_still_grows()
    {
        Gen.Select(Gen.Double[0, 40], Gen.Double[50, 100]).Check(Holds);

        static void Holds((double JitterMs, double Quality) drawn)
        {
            static FittedTerms FitWith(PulseNoise noise) =>
                Fitter().Fit([Point(timeS: 0, sbp: 120, arrivalMs: 250) with { Noise = noise }]).Sbp;

            FittedTerms clean = FitWith(new PulseNoise(JitterMs: 0, Quality: 100));
            FittedTerms noisy = FitWith(new PulseNoise(drawn.JitterMs, drawn.Quality));

            double share = noisy.Slopes[Features.Arrival] / clean.Slopes[Features.Arrival];
            Assert.InRange(share, 0.249, drawn.JitterMs > 7 || drawn.Quality < 96 ? 0.5 : 1);
            Assert.Equal(clean.SlopeSds[Features.Arrival], noisy.SlopeSds[Features.Arrival], 1e-6);
        }
    }

    [Fact]
    public void One_noisy_reading_among_clean_ones_leaves_the_slope_alone()
    {
        CalibrationPoint[] clean = Points(3, n =>
            Point(n * 3600, sbp: 120, arrivalMs: 250) with
            {
                Noise = new PulseNoise(JitterMs: 2, Quality: 99),
            }
        );
        CalibrationPoint noisy = clean[2] with { Noise = new PulseNoise(JitterMs: 15, Quality: 90) };

        Assert.Equal(Fitter().Fit(clean).Sbp.Slopes, Fitter().Fit([clean[0], clean[1], noisy]).Sbp.Slopes);
    }

    [Fact]
    public void A_racing_heart_alone_widens_the_error_and_is_not_taken_for_a_rise_in_SBP()
    {
        PressureModel model = Fitter().Fit([Point(timeS: 0, sbp: 120, arrivalMs: 250)]);

        Beat usual = OnDevice(model, Probe(arrivalMs: 250));
        Beat racing = OnDevice(model, Probe(arrivalMs: 250) with { RrMs = 570 });

        Assert.Equal(usual.Sbp, racing.Sbp);
        Assert.InRange(racing.SbpSd!.Value, 3 * usual.SbpSd!.Value, 64);
    }

    private static ModelFitter Fitter(ModelKind kind = ModelKind.Radialis) => ModelFitter.Default with { Kind = kind };

    private static bool AsksForReading(Beat beat) => beat.Flags.HasFlag(BeatFlags.NeedsCuff);

    /// <summary>With the same shape of pulse as <see cref="Probe"/>.</summary>
    private static double[] FeatureValues(double arrivalMs, double bpm) => [arrivalMs, 56, 180, bpm, 300];

    private static CalibrationPoint Point(double timeS, double sbp, double arrivalMs, double bpm = 75) =>
        new(new CuffReading(timeS, sbp, 0.6 * sbp), FeatureValues(arrivalMs, bpm));

    private static CalibrationPoint[] Points(int count, Func<int, CalibrationPoint> nthPoint) =>
        [.. Enumerable.Range(0, count).Select(nthPoint)];

    private static CalibrationPoint[] RandomPoints(SeededRandom random, int count)
    {
        double usualMs = random.Between(150, 550);
        return Points(count, NthPoint);

        CalibrationPoint NthPoint(int n)
        {
            double changeMs = random.Between(-25, 25);
            double sbp = 135 - (0.8 * changeMs) + (6 * random.Noise());
            double bpm = random.Between(55, 110);
            return Point(n * 900, sbp, usualMs + changeMs, bpm);
        }
    }

    /// <summary>The first ten trials are near the reference, and the rest far from it.</summary>
    private static Beat RandomProbe(SeededRandom random, double referenceMs, int trial)
    {
        double awayMs = trial < 10 ? random.Between(-15, 15) : random.Between(-140, 140);
        return new Beat
        {
            PatMs = Math.Round(referenceMs + awayMs, 1),
            RrMs = Math.Round(random.Between(400, 1400)),
            RiseMs = 50 + (2 * (trial % 9)),
            CrestMs = 150 + (4 * trial),
            WidthMs = 200 + (12 * trial),
            Quality = 100,
        };
    }

    private static Beat Probe(double arrivalMs) =>
        new()
        {
            PatMs = arrivalMs,
            RrMs = 800,
            RiseMs = 56,
            CrestMs = 180,
            WidthMs = 300,
            Quality = 100,
        };

    /// <summary>The firmware's answer once it has seen the same beat for a while.</summary>
    private static Beat OnDevice(PressureModel model, Beat beat, double ageS = 0) =>
        LastEstimate(model.ToRecord(timeUs: 0, ageS), beat, repeats: 30, apartUs: 1000);

    private static Beat LastEstimate(CalibrationRecord calibration, Beat beat, int repeats, long apartUs)
    {
        var estimator = new Reestimator();
        estimator.Calibrate(calibration);
        Beat estimate = beat;
        for (int n = 0; n < repeats; n++)
        {
            estimate = estimator.Estimate(beat, n * apartUs);
        }

        return estimate;
    }
}
