using CsCheck;
using Radialis.Analysis.Pressure;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Simulator;

namespace Radialis.Tests.Analysis;

public class ModelTests
{
    [Fact]
    public void The_device_keeps_within_half_a_mmHg_of_every_model() =>
        Gen.Int[1, 99_999]
            .Check(
                seed =>
                {
                    var random = new SeededRandom(seed);
                    double usualMs = random.Between(150, 550);
                    CalibrationPoint[] points =
                    [
                        .. Enumerable
                            .Range(0, seed % 5 == 0 ? 40 : 1 + (seed % 5))
                            .Select(n =>
                                random.Between(-25, 25) is var change
                                    ? Point(
                                        n * 900,
                                        135 - (0.8 * change) + (6 * random.Noise()),
                                        usualMs + change,
                                        random.Between(55, 110)
                                    )
                                    : null!
                            ),
                    ];
                    PressureModel model = Fitter(Enum.GetValues<ModelKind>()[seed % 8]).Fit(points);
                    int given = 0;
                    for (int trial = 0; trial < 20; trial++)
                    {
                        double ageS = Math.Round(Math.Pow(10, random.Between(0, 6)));
                        double awayMs = trial < 10 ? random.Between(-15, 15) : random.Between(-140, 140);
                        var probe = new Beat
                        {
                            PatMs = Math.Round(model.Reference[0] + awayMs, 1),
                            RrMs = Math.Round(random.Between(400, 1400)),
                            RiseMs = 50 + (2 * (trial % 9)),
                            CrestMs = 150 + (4 * trial),
                            WidthMs = 200 + (12 * trial),
                            Quality = 100,
                        };
                        if (OnDevice(model, probe, ageS) is { Sbp: { } sbp, Dbp: { } dbp })
                        {
                            given++;
                            Assert.Equal(model.At(CalibrationPoint.ValuesOf(probe), ageS).Sbp, sbp, 0.5);
                            Assert.Equal(model.At(CalibrationPoint.ValuesOf(probe), ageS).Dbp, dbp, 0.5);
                        }
                    }

                    Assert.InRange(given, 8, 20);
                },
                cases: 800
            );

    [Fact]
    public void Any_coefficients_the_device_accepts_give_a_possible_pressure_or_none() =>
        Gen.Select(Gen.Byte.Array[106], Gen.Int[1000, 7000], Gen.Int[0, 255])
            .Check(
                values =>
                {
                    var record = new CalibrationRecord();
                    record.TryRead([3, 112, 0, 0, 0, 0, 0x10, 0, .. values.Item1], 0);
                    (record.ReferenceQ4[0], record.Sbp.LevelQ2, record.Dbp.LevelQ2, record.AgeS) = (
                        4000,
                        520,
                        320,
                        record.AgeS & int.MaxValue
                    );
                    var estimator = new Reestimator();
                    estimator.Calibrate(record);
                    var probe = new Beat
                    {
                        PatMs = values.Item2 / 10.0,
                        RrMs = 16 * values.Item3,
                        RiseMs = values.Item3,
                        CrestMs = 2 * values.Item3,
                        WidthMs = 4 * values.Item3,
                    };

                    Beat beat = Enumerable.Range(0, 3).Select(n => estimator.Estimate(probe, n * 1_000_000L)).ToList()[
                        ^1
                    ];

                    Assert.True(beat is { Sbp: null } or { Sbp: <= 300, Dbp: >= 15, SbpSd: > 0 }, $"{beat}");
                },
                cases: 5000
            );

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
                ModelKind.Gesche => ModelFitter.GescheMmHg(87.5 / ms) - 15,
                _ => 300 - (0.4 * (ms + 180)) + (0.5 * bpm),
            };
        CalibrationPoint[] points =
        [
            .. Enumerable
                .Range(0, 200)
                .Select(n => (Ms: 305.0 + (n * 7 % 50), Bpm: 60.0 + (n % 23)))
                .Select((beat, n) => Point(n, Truth(beat.Ms, beat.Bpm), beat.Ms, beat.Bpm)),
        ];

        PressureModel model = Fitter(kind).Fit(points);

        Assert.All([290.0, 330, 375], ms =>
            Assert.Equal(Truth(ms, 75), model.At(Point(0, 0, ms, 75).Values, 0).Sbp, 0.3)
        );
    }

    [Theory]
    [InlineData(350, 139.2)]
    [InlineData(250, 233.0)]
    [InlineData(180, 1370.3)]
    public void Gesche_is_the_published_curve(double ms, double mmHg) =>
        Assert.Equal(mmHg, ModelFitter.GescheMmHg(87.5 / ms), 0.06);

    [Fact]
    public void Gesche_gives_nothing_where_its_ninth_power_takes_over()
    {
        PressureModel model = Fitter(ModelKind.Gesche).Fit([Point(0, 120, 200)]);

        Assert.Equal(120 + 17.6, OnDevice(model, Probe(180)).Sbp!.Value, 0.6);
        Assert.Equal(
            (null, true),
            OnDevice(model, Probe(145)) is var beat ? (beat.Sbp, beat.Flags.HasFlag(BeatFlags.OutOfRange)) : default
        );
    }

    [Fact]
    public void Further_readings_make_the_slope_personal_and_surer()
    {
        FittedTerms first = Fitter().Fit([Point(0, 120, 250)]).Sbp;
        FittedTerms fifth = Fitter()
            .Fit([
                .. new[] { 250.0, 225, 270, 230, 250 }.Select((ms, n) => Point(n * 120, 120 - (1.3 * (ms - 250)), ms)),
            ])
            .Sbp;

        Assert.InRange(first.Slopes[0], -0.8, -0.5);
        Assert.InRange(fifth.Slopes[0], -1.3, -1.05);
        Assert.InRange(fifth.SlopeSds[0], 0, first.SlopeSds[0] / 2);
    }

    [Fact]
    public void A_slope_of_the_wrong_sign_is_never_taken_from_a_few_readings() =>
        Gen.Select(Gen.Int[2, 5], Gen.Double[0.5, 2], Gen.Int[0, 6], Gen.Int[40, 9000])
            .Check(values =>
            {
                (int count, double wrongSlope, int kind, int gapS) = values;
                PressureModel model = Fitter((ModelKind)kind)
                    .Fit([
                        .. Enumerable
                            .Range(0, count)
                            .Select(n => Point(n * gapS, 110 + (wrongSlope * 15 * n), 220 + (15 * n))),
                    ]);

                Assert.InRange(model.Sbp.Slopes[0], -3, -0.05);
                Assert.InRange(model.Dbp.Slopes[0], -3, -0.03);
            });

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(3)]
    public void One_bad_reading_among_four_moves_the_estimate_little(int bad)
    {
        PressureModel model = Fitter()
            .Fit([.. Enumerable.Range(0, 4).Select(n => Point(n * 3600, n == bad ? 205 : 120, 250))]);

        Assert.Equal(120, OnDevice(model, Probe(250)).Sbp!.Value, 4.0);
    }

    [Fact]
    public void Two_readings_that_cannot_both_be_right_ask_for_a_third() =>
        Assert.True(
            OnDevice(Fitter().Fit([Point(0, 120, 250), Point(120, 190, 250)]), Probe(250))
                .Flags.HasFlag(BeatFlags.NeedsCuff)
        );

    [Fact]
    public void Uncertainty_grows_with_age_distance_poor_signal_and_irregular_rhythm_and_only_the_first_two_ask_for_a_reading()
    {
        PressureModel model = Fitter().Fit([Point(0, 120, 250)]);
        Beat fresh = OnDevice(model, Probe(250));
        Beat[] worse =
        [
            OnDevice(model, Probe(250), ageS: 14 * 86_400),
            OnDevice(model, Probe(170)),
            OnDevice(model, Probe(250) with { Quality = 60 }),
            OnDevice(model, Probe(250) with { Flags = BeatFlags.Irregular }),
        ];

        Assert.All(worse, beat => Assert.InRange(beat.SbpSd!.Value, 1.3 * fresh.SbpSd!.Value, 64));
        Assert.Equal(
            [false, true, true, false, false],
            worse.Prepend(fresh).Select(beat => beat.Flags.HasFlag(BeatFlags.NeedsCuff))
        );
    }

    [Fact]
    public void Readings_that_agree_hour_after_hour_stop_the_asking()
    {
        PressureModel model = Fitter().Fit([.. Enumerable.Range(0, 5).Select(n => Point(n * 7200, 120, 250))]);

        Assert.False(OnDevice(model, Probe(245), ageS: 6 * 3600).Flags.HasFlag(BeatFlags.NeedsCuff));
    }

    private static ModelFitter Fitter(ModelKind kind = ModelKind.Radialis) => ModelFitter.Default with { Kind = kind };

    private static CalibrationPoint Point(double timeS, double sbp, double arrivalMs, double bpm = 75) =>
        new(new CuffReading(timeS, sbp, 0.6 * sbp), [arrivalMs, 56, 180, bpm, 300]);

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
    private static Beat OnDevice(PressureModel model, Beat beat, double ageS = 0)
    {
        var estimator = new Reestimator();
        estimator.Calibrate(model.ToRecord(0, ageS));
        return Enumerable.Range(0, 30).Select(n => estimator.Estimate(beat, n * 1000L)).ToList()[^1];
    }
}
