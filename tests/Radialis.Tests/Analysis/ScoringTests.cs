using Radialis.Analysis;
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

        Assert.Equal(Enumerable.Range(0, 6).Select(n => new ArterialBeat(n + 0.2, 120, 80)), ArterialBeats.Find(mmHg, 10, 0));
    }

    [Fact]
    public void A_window_with_few_estimates_scores_as_holding_the_cuff()
    {
        CuffReading[] reference = [new(60, 120, 80), new(90, 130, 80), new(120, 140, 80)];
        Beat[] beats = [.. new[] { 61, 62, 63, 64, 65, 91, 92 }.Select(t => new Beat { TimeS = t, Sbp = 128, Dbp = 80, SbpSd = 1, DbpSd = 1 })];

        TrackingScore score = TrackingScore.Of([.. Tracking.Compare(reference, reference[..1], beats).Select(window => window.Sbp)]);

        Assert.Equal(new TrackingScore(2, (2 + 20) / 2.0, (10 + 20) / 2.0, 50, 0), score);
    }
}
