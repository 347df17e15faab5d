using Radialis.Analysis.Oscillometry;
using Radialis.Analysis.Waves;
using Radialis.Validation.Scoring;

namespace Radialis.Tests.Analysis;

public class OscillometryTests
{
    private static readonly SimulatedCuff Cuff = new(Stiffness: 1, TopMmHg: 165);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Whichever_sweep_is_slow_is_read_and_palpation_finds_SBP(bool onInflation)
    {
        SimulatedCuff cuff = Cuff with { ReadsOnInflation = onInflation };
        Signal artery = SyntheticSignals.Artery();
        var withoutEcg = new CuffTrace(cuff.Pressure(artery, seed: 1), cuff.Ppg(artery, seed: 2));
        CuffTrace withEcg = withoutEcg with
        {
            RPeaksS = [.. Enumerable.Range(1, 100).Select(n => (SyntheticSignals.ArteryBeatS * n) - 0.2)],
        };

        foreach (CuffTrace trace in new[] { withoutEcg, withEcg })
        {
            CuffCycle cycle = Assert.Single(CuffCycle.FindAll(trace));

            Assert.Equal(!onInflation, cycle.Sweep.IsDeflation);
            Assert.Equal(5, cycle.Methods.Count);
            Assert.InRange(cycle.Sbp!.Value, 113, 127);
            MethodEstimate improvedPalpation = cycle.Methods[^1];
            Assert.InRange(improvedPalpation.Sbp!.Value, 115, 125);
        }
    }

    [Fact]
    public void Movement_and_irregular_beats_barely_move_the_reading_and_are_admitted()
    {
        Signal calmTrace = Cuff.Pressure(SyntheticSignals.Artery(), seed: 1);
        double[] joltsS = [24, 33, 47];
        double JoltMmHg(double timeS) => joltsS.Sum(joltS => 6 * Math.Exp(-Math.Pow((timeS - joltS) / 0.2, 2)));
        Signal irregularArtery = SyntheticSignals.Artery(timeS => timeS + (0.2 * Math.Sin(1.9 * timeS)));

        CuffCycle calm = OnlyCycle(calmTrace);
        CuffCycle moved = OnlyCycle(calmTrace.Map((mmHg, i) => mmHg + JoltMmHg(i / calmTrace.RateHz)));
        CuffCycle irregular = OnlyCycle(Cuff.Pressure(irregularArtery, seed: 1));

        double ShiftMmHg(CuffCycle cycle) =>
            Math.Abs(cycle.Sbp!.Value - calm.Sbp!.Value) + Math.Abs(cycle.Dbp!.Value - calm.Dbp!.Value);
        Assert.Equal(Verdict.Good, calm.Verdict);
        Assert.InRange(ShiftMmHg(moved), 0, 5);
        Assert.InRange(ShiftMmHg(irregular), 0, 5);
        Assert.Contains("irregular", irregular.Reason, StringComparison.Ordinal);
    }

    [RecordingsFact]
    public void Simulated_cuffs_on_real_arteries_are_read_as_well_as_published()
    {
        CuffTrial[] trials =
        [
            .. StudyValidation
                .ArterialRecords(Repo.DataFolder, StudyValidation.ArterialLineSets)
                .SelectMany(record => StudyValidation.CuffTrials(record.Arterial, withPpg: false)),
        ];

        double readPercent = trials.Average(trial => trial.Cycle.Sbp is null ? 0 : 100.0);
        Assert.InRange(readPercent, 90, 100);
        Assert.InRange(MeanAbsolute(trials.Select(trial => trial.Cycle.Sbp - trial.Sbp)), 0, 10.5);
        Assert.InRange(MeanAbsolute(trials.Select(trial => trial.Cycle.Dbp - trial.Dbp)), 0, 3.3);
    }

    private static CuffCycle OnlyCycle(Signal cuff) => Assert.Single(CuffCycle.FindAll(new CuffTrace(cuff)));

    private static double MeanAbsolute(IEnumerable<double?> errors) => errors.OfType<double>().Average(Math.Abs);
}
