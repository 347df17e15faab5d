using System.Text.Json;
using Radialis.Analysis.Waves;
using Radialis.Tests.Analysis;
using Radialis.Validation.Scoring;
using static Radialis.Tests.Reporting.Studies.StudyCommands;

namespace Radialis.Tests.Reporting.Studies;

public sealed class CuffTraceTests : IDisposable
{
    private static readonly SimulatedCuff Cuff = new(Stiffness: 1, TopMmHg: 165);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(165, 0, "no heartbeat")]
    [InlineData(112, 1, "pump higher")]
    [InlineData(40, 1, "never rose")]
    public void A_trace_with_no_measurement_gets_no_number_and_a_reason(double topMmHg, double pulse, string saying)
    {
        SimulatedCuff cuff = Cuff with { TopMmHg = topMmHg };
        Signal artery = SyntheticSignals.Artery().Map((mmHg, _) => pulse * mmHg);
        string path = _scratch.Write("a.csv", Csv("cuff_mmhg", cuff.Pressure(artery, seed: 1)));

        Command run = Command.Run("cuff", path, "--json");

        Assert.Equal(1, run.Exit);
        Assert.Equal(JsonValueKind.Null, JsonDocument.Parse(run.Out).RootElement.GetProperty("sbp").ValueKind);
        Assert.Contains(saying, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Cycles_are_marked_stable_or_not_and_personal_ratios_mend_the_reading()
    {
        Signal steady = SyntheticSignals.Artery();
        Signal rising = steady.Map((mmHg, i) => mmHg + (i > 60 * SyntheticSignals.ArteryHz ? 15 : 0));
        Signal cycle = Cuff.Pressure(steady, seed: 1);
        string path = _scratch.Write("a.csv", Csv("cuff_mmhg,abp", Joined(cycle, cycle), Joined(steady, rising)));

        JsonElement usual = Json("cuff", path);
        string Ratio(string name) => usual.GetProperty("personal_ratios").GetProperty(name).GetRawText();
        JsonElement personal = Json("cuff", path, "--sbp-ratio", Ratio("sbp"), "--dbp-ratio", Ratio("dbp"));

        static bool IsStable(JsonElement row) => row.GetProperty("reference").GetProperty("is_stable").GetBoolean();
        Assert.Equal([true, false], usual.Rows("cycles").Select(IsStable));
        JsonElement maximumAmplitude = personal.Rows("cycles")[0].Rows("methods")[0];
        Assert.Equal(120, Math.Round(maximumAmplitude.Figure("sbp")));
        Assert.Equal(80, Math.Round(maximumAmplitude.Figure("dbp")));
    }

    [Fact]
    public void A_reading_can_be_stored_as_a_calibration()
    {
        string store = _scratch["s.db"];
        Command.Succeed("demo", "--hours", "0.2", "--no-serve", "--db", store);
        string path = _scratch.Write("a.csv", Csv("cuff_mmhg", Cuff.Pressure(SyntheticSignals.Artery(), seed: 1)));

        JsonElement reading = Json("cuff", path, "--calibrate", "--offline", "--db", store);

        string listed = Command.Succeed("calibrate", "--list", "--db", store).Out;
        Assert.Contains($"{reading.Figure("sbp"):F0}/{reading.Figure("dbp"):F0}", listed, StringComparison.Ordinal);
    }

    [RecordingsFact]
    public void Real_deflations_are_read_and_the_static_hold_is_refused()
    {
        string[] paths = Directory.GetFiles(Repo.Data("obp-cuff"), "*.gz");

        string[] refused = [.. paths.Where(path => Command.Run("cuff", path, "--rate", "1000").Exit != 0)];

        Assert.Equal("sample_07_01.csv.gz", Path.GetFileName(Assert.Single(refused)));
    }

    private static Signal Joined(Signal first, Signal second) =>
        first with
        {
            Values = [.. first.Values, .. second.Values],
        };
}
