using System.Text.Json;
using Radialis.Analysis.Oscillometry;
using Radialis.Analysis.Waves;
using Radialis.Validation.Scoring;

namespace Radialis.Tests.Reporting.Studies;

public sealed class CuffTraceTests : IDisposable
{
    private static readonly SimulatedCuff Cuff = new(1, 165);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>120/80 for 85 s, on beats of 0.8 s.</summary>
    internal static Signal Artery(Func<double, double>? warp = null) =>
        new(
            [
                .. Enumerable
                    .Range(0, 85 * 125)
                    .Select(n => (warp ?? (t => t))(n / 125.0) % 0.8)
                    .Select(t =>
                        80
                        + (
                            40
                            * (t < 0.12 ? Math.Pow(Math.Sin(t / 0.24 * Math.PI), 2) : Math.Pow((0.8 - t) / 0.68, 1.6))
                        )
                    ),
            ],
            125
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Whichever_sweep_is_slow_is_read_and_palpation_finds_SBP(bool onInflation)
    {
        SimulatedCuff cuff = Cuff with { ReadsOnInflation = onInflation };
        double[] rPeaksS = [.. Enumerable.Range(1, 100).Select(n => (0.8 * n) - 0.2)];
        foreach (double[]? ecg in (double[]?[])[null, rPeaksS])
        {
            CuffCycle cycle = Assert.Single(
                CuffCycle.FindAll(new CuffTrace(cuff.Pressure(Artery(), 1), cuff.Ppg(Artery(), 2), ecg))
            );

            Assert.Equal((!onInflation, 5), (cycle.Sweep.IsDeflation, cycle.Methods.Count));
            Assert.InRange(cycle.Sbp!.Value, 113, 127);
            Assert.InRange(cycle.Methods[^1].Sbp!.Value, 115, 125);
        }
    }

    [Fact]
    public void Movement_and_irregular_beats_barely_move_the_reading_and_are_admitted()
    {
        CuffCycle Read(Signal trace) => Assert.Single(CuffCycle.FindAll(new CuffTrace(trace)));
        CuffCycle calm = Read(Cuff.Pressure(Artery(), 1));
        CuffCycle moved = Read(
            Cuff.Pressure(Artery(), 1)
                .Map(
                    (mmHg, i) =>
                        mmHg
                        + ((double[])[24, 33, 47]).Sum(atS => 6 * Math.Exp(-Math.Pow(((i / 125.0) - atS) / 0.2, 2)))
                )
        );
        CuffCycle irregular = Read(Cuff.Pressure(Artery(t => t + (0.2 * Math.Sin(1.9 * t))), 1));

        Assert.Equal(Verdict.Good, calm.Verdict);
        Assert.All([moved, irregular], cycle =>
            Assert.InRange(
                Math.Abs(cycle.Sbp!.Value - calm.Sbp!.Value) + Math.Abs(cycle.Dbp!.Value - calm.Dbp!.Value),
                0,
                5
            )
        );
        Assert.Contains("irregular", irregular.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(165, 0, "no heartbeat")]
    [InlineData(112, 1, "pump higher")]
    [InlineData(40, 1, "never rose")]
    public void A_trace_with_no_measurement_gets_no_number_and_a_reason(double topMmHg, double pulse, string saying)
    {
        string path = _scratch.Write(
            "a.csv",
            PulseTests.Csv(
                "cuff_mmhg",
                (Cuff with { TopMmHg = topMmHg }).Pressure(Artery().Map((mmHg, _) => pulse * mmHg), 1)
            )
        );
        Command run = Command.Run("cuff", path, "--json");

        Assert.Equal(
            (1, JsonValueKind.Null),
            (run.Exit, JsonDocument.Parse(run.Out).RootElement.GetProperty("sbp").ValueKind)
        );
        Assert.Contains(saying, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Cycles_are_marked_stable_or_not_and_personal_ratios_mend_the_reading()
    {
        Signal trace = Cuff.Pressure(Artery(), 1);
        Signal line = new(
            [.. Artery().Values, .. Artery().Map((mmHg, i) => mmHg + (i > 60 * 125 ? 15 : 0)).Values],
            125
        );
        string path = _scratch.Write(
            "a.csv",
            PulseTests.Csv("cuff_mmhg,abp", trace with { Values = [.. trace.Values, .. trace.Values] }, line)
        );
        JsonElement first = PulseTests.Json("cuff", path);
        string Ratio(string name) => first.GetProperty("personal_ratios").GetProperty(name).GetRawText();
        JsonElement amplitude = PulseTests
            .Json("cuff", path, "--sbp-ratio", Ratio("sbp"), "--dbp-ratio", Ratio("dbp"))
            .GetProperty("cycles")[0]
            .GetProperty("methods")[0];

        Assert.Equal(
            [true, false],
            first
                .GetProperty("cycles")
                .EnumerateArray()
                .Select(cycle => cycle.GetProperty("reference").GetProperty("is_stable").GetBoolean())
        );
        Assert.Equal(
            (120, 80),
            (Math.Round(amplitude.GetProperty("sbp").GetDouble()), Math.Round(amplitude.GetProperty("dbp").GetDouble()))
        );
    }

    [Fact]
    public void A_reading_can_be_stored_as_a_calibration()
    {
        string[] store = ["--db", _scratch["s.db"]];
        Command.Succeed(["demo", "--hours", "0.2", "--no-serve", .. store]);

        JsonElement read = PulseTests.Json([
            "cuff",
            _scratch.Write("a.csv", PulseTests.Csv("cuff_mmhg", Cuff.Pressure(Artery(), 1))),
            "--calibrate",
            "--offline",
            .. store,
        ]);

        Assert.Contains(
            $"{read.GetProperty("sbp").GetDouble():F0}/{read.GetProperty("dbp").GetDouble():F0}",
            Command.Succeed(["calibrate", "--list", .. store]).Out,
            StringComparison.Ordinal
        );
    }

    [RecordingsFact]
    public void Real_deflations_are_read_and_the_static_hold_is_refused()
    {
        string[] refused =
        [
            .. Directory
                .GetFiles(Repo.Data("obp-cuff"), "*.gz")
                .Where(path => Command.Run("cuff", path, "--rate", "1000").Exit != 0)
                .Select(path => Path.GetFileName(path)),
        ];

        Assert.Equal(["sample_07_01.csv.gz"], refused);
    }

    [RecordingsFact]
    public void Simulated_cuffs_on_real_arteries_are_read_as_well_as_published()
    {
        CuffTrial[] trials =
        [
            .. StudyValidation
                .ArterialRecords(Repo.DataFolder)
                .SelectMany(record => StudyValidation.CuffTrials(record.Arterial, withPpg: false)),
        ];

        Assert.InRange(trials.Average(trial => trial.Cycle.Sbp is null ? 0 : 100.0), 90, 100);
        Assert.InRange(
            trials.Average(trial => trial.Cycle.Sbp is { } sbp ? Math.Abs(sbp - trial.Sbp) : (double?)null)!.Value,
            0,
            10.5
        );
        Assert.InRange(
            trials.Average(trial => trial.Cycle.Dbp is { } dbp ? Math.Abs(dbp - trial.Dbp) : (double?)null)!.Value,
            0,
            3.3
        );
    }
}
