using Radialis.Analysis.Scoring;
using Radialis.Core;
using Radialis.Simulator;

namespace Radialis.Tests.Analysis;

public class ScoringTests
{
    [Fact]
    public void Beats_match_one_to_one_within_150_ms_and_the_nearer_wins()
    {
        double[] referenceS = [0.5, 1, 2, 3, 4, 5];
        double[] foundS = [0.88, 1.01, 2.16, 3.03, 4.02];

        BeatScore score = BeatScore.Of(referenceS, foundS, isScored: timeS => timeS > 0.6);

        Assert.Equal((3, 2, 2), (score.Matched, score.Missed, score.False));
        Assert.Equal(10, score.TimingSdMs, 1e-6);
        Assert.Equal((60, 60, 60), (score.SensitivityPercent, score.PpvPercent, score.F1Percent));
    }

    [Fact]
    public void Arterial_beats_skip_the_dicrotic_wave_and_a_flush()
    {
        double[] oneBeat = [80, 100, 120, 110, 95, 102, 92, 86, 83, 81];
        double[] flush = [80, 300, 300, 80, double.NaN];
        double[] mmHg = [.. Enumerable.Repeat(oneBeat, 6).SelectMany(beat => beat), .. flush];

        List<ArterialBeat> beats = ArterialBeats.Find(mmHg, rateHz: 10, startS: 0);

        Assert.Equal(Enumerable.Range(0, 6).Select(n => new ArterialBeat(n + 0.2, Sbp: 120, Dbp: 80)), beats);
    }

    [Fact]
    public void A_window_with_few_estimates_scores_as_holding_the_cuff()
    {
        CuffReading[] reference = [new(60, 120, 80), new(90, 130, 80), new(120, 140, 80)];
        var estimate = new Beat
        {
            Sbp = 128,
            Dbp = 80,
            SbpSd = 1,
            DbpSd = 1,
        };
        double[] fiveThenTwoS = [61, 62, 63, 64, 65, 91, 92];
        Beat[] beats = [.. fiveThenTwoS.Select(timeS => estimate with { TimeS = timeS })];

        List<TrackingWindow> windows = Tracking.Compare(reference, readings: reference[..1], beats);
        var score = new ErrorStatistics([windows.Select(window => window.Sbp)]);

        Assert.Equal(2, score.Count);
        Assert.Equal((2 + 20) / 2.0, score.Mae);
        Assert.Equal((10 + 20) / 2.0, score.HoldMae);
        Assert.Equal(50, score.WithValuePercent);
        Assert.Equal(0, score.IntervalHoldsPercent);
    }

    // Worked out: the subjects' means are 2 and 9, the mean square is 10/3 within and 58.8 between, and the typical
    // count is 2.4.
    [Fact]
    public void Limits_of_agreement_count_the_variance_between_subjects()
    {
        var score = new ErrorStatistics([Errors(0, 2, 4), Errors(8, 10)]);

        Assert.Equal(4.8, score.MeanError, 1e-9);
        Assert.Equal(Math.Sqrt((10 / 3.0) + ((58.8 - (10 / 3.0)) / 2.4)), score.RepeatedMeasuresSd, 1e-9);
        Assert.Equal(4.8 + (1.96 * score.RepeatedMeasuresSd), score.UpperLimit, 1e-9);
        Assert.Equal((60, 100), (score.Within5Percent, score.Within10Percent));
        Assert.Equal(("A", "A"), (score.BhsGrade, score.Ieee1708Grade));
        Assert.True(score.MeetsAami);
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

    [Fact]
    public void The_thesis_gates_pass_pulses_and_stop_noise_gaps_and_a_shrunken_signal()
    {
        var random = new SeededRandom(1);
        PpgGate Gate(Func<int, double> sample) => PpgGate.Of([.. Enumerable.Range(0, 1250).Select(sample)], 125);
        static double Pulse(int n) => Math.Sin(n / 16.0);

        PpgGate clean = Gate(n => 2 + Pulse(n));
        PpgGate noise = Gate(_ => 2 + (0.7 * random.Noise()));
        PpgGate withGap = Gate(n => n == 5 ? double.NaN : 2 + Pulse(n));
        PpgGate shrunken = Gate(n => 2 + (Pulse(n) / 3));

        Assert.True(clean.Passes(clean.MeanOverSd));
        Assert.False(noise.Passes(clean.MeanOverSd));
        Assert.False(withGap.Passes(clean.MeanOverSd));
        Assert.False(shrunken.Passes(clean.MeanOverSd));
    }

    private static IEnumerable<Comparison> Errors(params double[] errors) =>
        errors.Select(error => new Comparison(Reference: 100, Held: 100, Estimate: 100 + error, Sd: null));
}
