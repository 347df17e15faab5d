using Radialis.Analysis;
using Radialis.Analysis.Scoring;
using Radialis.Core;
using Radialis.Simulator;

namespace Radialis.Tests.Analysis;

public class ScoringTests
{
    [Fact]
    public void Beats_match_one_to_one_within_150_ms_and_the_nearer_wins()
    {
        BeatScore score = BeatScore.Of([0.5, 1, 2, 3, 4, 5], [0.88, 1.01, 2.16, 3.03, 4.02], timeS => timeS > 0.6);

        Assert.Equal((3, 2, 2), (score.Matched, score.Missed, score.False));
        Assert.Equal(10, score.TimingSdMs, 1e-6);
        Assert.Equal((60, 60, 60), (score.SensitivityPercent, score.PpvPercent, score.F1Percent));
    }

    [Theory]
    [InlineData(0.22, 0)]
    [InlineData(0.52, 0.27)]
    [InlineData(1.15, 0.9)]
    public void The_lag_is_found_across_beats_and_only_an_unnatural_one_is_a_delay(double lagS, double delayS)
    {
        var random = new SeededRandom(1);
        double timeS = 0;
        double[] peaks = [.. Enumerable.Range(0, 300).Select(_ => timeS += 0.5 + (0.01 * random.Noise()))];
        double[] feet = [.. peaks.Where((_, i) => i % 17 != 0).Select(peak => peak + lagS + (0.002 * random.Noise()))];

        Assert.Equal(delayS, PulseLag.MonitorDelayS(PulseLag.Find(peaks, feet)), 0.002);
        Assert.Null(PulseLag.Find(peaks, []));
    }

    [Fact]
    public void Arterial_beats_skip_the_dicrotic_wave_and_a_flush()
    {
        double[] oneBeat = [80, 100, 120, 110, 95, 102, 92, 86, 83, 81];
        double[] mmHg = [.. Enumerable.Repeat(oneBeat, 6).SelectMany(beat => beat), 80, 300, 300, 80, double.NaN];

        Assert.Equal(
            Enumerable.Range(0, 6).Select(n => new ArterialBeat(n + 0.2, 120, 80)),
            ArterialBeats.Find(mmHg, 10, 0)
        );
    }

    [Fact]
    public void A_window_with_few_estimates_scores_as_holding_the_cuff()
    {
        CuffReading[] reference = [new(60, 120, 80), new(90, 130, 80), new(120, 140, 80)];
        Beat[] beats =
        [
            .. new[] { 61, 62, 63, 64, 65, 91, 92 }.Select(t => new Beat
            {
                TimeS = t,
                Sbp = 128,
                Dbp = 80,
                SbpSd = 1,
                DbpSd = 1,
            }),
        ];

        var score = new ErrorStatistics([
            Tracking.Compare(reference, reference[..1], beats).Select(window => window.Sbp),
        ]);

        Assert.Equal(
            (2, (2 + 20) / 2.0, (10 + 20) / 2.0, 50, 0),
            (score.Count, score.Mae, score.HoldMae, score.WithValuePercent, score.IntervalHoldsPercent)
        );
    }

    // By hand: the subjects' means are 2 and 9, the mean square is 10/3 within and 58.8 between, and the typical count 2.4.
    [Fact]
    public void Limits_of_agreement_count_the_variance_between_subjects()
    {
        var score = new ErrorStatistics([Errors(0, 2, 4), Errors(8, 10)]);

        Assert.Equal(4.8, score.MeanError, 1e-9);
        Assert.Equal(Math.Sqrt((10 / 3.0) + ((58.8 - (10 / 3.0)) / 2.4)), score.RepeatedMeasuresSd, 1e-9);
        Assert.Equal(4.8 + (1.96 * score.RepeatedMeasuresSd), score.UpperLimit, 1e-9);
        Assert.Equal(
            (60, 100, "A", "A", true),
            (score.Within5Percent, score.Within10Percent, score.BhsGrade, score.Ieee1708Grade, score.MeetsAami)
        );
    }

    [Theory]
    [InlineData(0, 6.9, true, "D", "C")]
    [InlineData(0, 7.0, false, "D", "C")]
    [InlineData(3, 6.2, true, "B", "C")]
    [InlineData(3, 6.3, false, "B", "C")]
    [InlineData(5.5, 0.1, false, "D", "D")]
    public void The_second_AAMI_criterion_follows_its_table_and_grades_their_limits(
        double mean,
        double sd,
        bool met,
        string bhs,
        string ieee
    )
    {
        // As many subjects on each side, so that their SD is very nearly the step.
        var score = new ErrorStatistics(Enumerable.Range(0, 1000).Select(n => Errors(mean + (n % 2 == 0 ? sd : -sd))));

        Assert.Equal((met, bhs, ieee), (score.MeetsAamiBySubject, score.BhsGrade, score.Ieee1708Grade));
    }

    [Theory]
    [InlineData(100, true)]
    [InlineData(82, true)]
    [InlineData(0, false)]
    public void A_sawtooth_is_taken_out_and_real_change_is_left_in(int periodS, bool present)
    {
        var random = new SeededRandom(2);
        double[] truth =
        [
            .. Enumerable.Range(0, 900).Select(s => 250 + (12 * Math.Sin(s / 90.0)) + (s >= 500 ? 25 : 0)),
        ];
        double[] teeth =
        [
            .. truth.Select(
                (_, s) => present ? 32 * ((((s + (s >= 500 ? 60 : 17)) % periodS) + 0.5) / periodS - 0.5) : 0
            ),
        ];

        double[] found = Sawtooth.Find(
            [.. truth.Select((ms, s) => s % 13 == 0 ? double.NaN : ms + teeth[s] + (3 * random.Noise()))],
            [.. truth.Select((_, s) => s == 500)]
        );

        Assert.InRange(found.Zip(teeth, (a, b) => Math.Abs(a - b)).Average(), 0, present ? 2 : 0);
    }

    [Fact]
    public void The_thesis_gates_pass_pulses_and_stop_noise_gaps_and_a_shrunken_signal()
    {
        var random = new SeededRandom(1);
        PpgGate Gate(Func<int, double> sample) => PpgGate.Of([.. Enumerable.Range(0, 1250).Select(sample)], 125);
        PpgGate clean = Gate(n => 2 + Math.Sin(n / 16.0));

        Assert.Equal(
            [true, false, false, false],
            new[]
            {
                clean,
                Gate(_ => 2 + (0.7 * random.Noise())),
                Gate(n => n == 5 ? double.NaN : 2 + Math.Sin(n / 16.0)),
                Gate(n => 2 + (Math.Sin(n / 16.0) / 3)),
            }.Select(gate => gate.Passes(clean.MeanOverSd))
        );
    }

    private static IEnumerable<Comparison> Errors(params double[] errors) =>
        errors.Select(error => new Comparison(100, 100, 100 + error, null));
}
