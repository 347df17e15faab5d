using System.Globalization;
using System.Text;
using System.Text.Json;
using Radialis.Simulator;
using Radialis.Simulator.Physiology;

namespace Radialis.Tests.Cli;

public sealed class ReplayCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string BeatsCsv => _scratch["b.csv"];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(1e-9, 0, 100)]
    [InlineData(1, 1e6, 250)]
    [InlineData(1e7, 0, 1000)]
    public void Any_size_and_rate_gives_beats_on_the_recording_clock(double scale, double offset, int rateHz)
    {
        string recording = WriteRecording(rateHz: rateHz, scale: scale, offset: offset, ppgDelayS: 0.3);

        Command.Succeed(
            "replay",
            recording,
            "--ppg-delay",
            "300",
            "--cuff",
            WriteCuff("1035,122,78"),
            "--out",
            BeatsCsv
        );

        string csv = File.ReadAllText(BeatsCsv);
        Assert.StartsWith(
            "seq,time_s,r_s,foot_s,rr_ms,pat_ms,sbp,dbp,map,sbp_sd,dbp_sd,arm,quality,flags,",
            csv,
            StringComparison.Ordinal
        );
        Dictionary<string, string> beat = Command
            .Rows(csv)
            .Single(row => Math.Abs(Command.Number(row["time_s"]) - 1040.5) < 0.3);
        Assert.Equal(1040.5, Command.Number(beat["r_s"]), 0.002);
        Assert.Equal(1041.02, Command.Number(beat["foot_s"]), 0.005);
        Assert.Equal(220, Command.Number(beat["pat_ms"]), 5.0);
        Assert.Equal(800, Command.Number(beat["rr_ms"]), 0.5);
        Assert.Equal(122, Command.Number(beat["sbp"]), 0.5);
        Assert.Equal(("unknown", ""), (beat["arm"], beat["flags"]));
    }

    [Fact]
    public void Pulses_that_come_before_their_R_peaks_get_a_warning_and_no_invented_delay()
    {
        string recording = WriteRecording(ppgDelayS: -0.3, body: new SimulatedWearer(3).Recorded(seconds: 52));

        Command run = Command.Succeed("replay", recording, "--out", BeatsCsv, "--json");

        Assert.Equal(0, JsonDocument.Parse(run.Out).RootElement.GetProperty("ppg_delay_ms").GetDouble());
        Assert.Contains("ms before its R peak", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Only_when_asked_does_a_reading_reach_the_beats_before_it()
    {
        string[] replay = ["replay", WriteRecording(), "--cuff", WriteCuff("1035,122,78"), "--out", BeatsCsv];
        Command.Succeed(replay);
        List<Dictionary<string, string>> device = Command.Rows(File.ReadAllText(BeatsCsv));

        Command.Succeed([.. replay, "--re-estimate"]);

        List<Dictionary<string, string>> hindsight = Command.Rows(File.ReadAllText(BeatsCsv));
        Assert.Equal(
            device.Select(row => (row["seq"], row["time_s"], row["foot_s"], row["sbp"])),
            hindsight.Select(row => (row["seq"], row["time_s"], row["foot_s"], row["device_sbp"]))
        );
        Assert.Equal("", device[15]["sbp"]);
        Assert.Equal(122, Command.Number(hindsight[15]["sbp"]), 0.5);
        Command.Run([.. replay, "--re-estimate", "--as-logged"]).AssertFails(2, "Choose one");
    }

    [Fact]
    public void A_stored_replay_exports_the_same_columns_with_a_time()
    {
        Command.Succeed("replay", WriteRecording(ppgDelayS: 0.3), "--out", BeatsCsv, "--db", _scratch["s.db"]);
        string[] replayed = File.ReadAllLines(BeatsCsv);

        string exported = Command.Succeed("export", "--db", _scratch["s.db"], "--format", "csv").Out;

        string[] exportedLines = exported.TrimEnd().Split('\n');
        Assert.Equal(replayed, exportedLines.Select((line, i) => line[..replayed[i].Length]));
        foreach (Dictionary<string, string> row in Command.Rows(exported))
        {
            Assert.Matches(
                @"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}[+-]\d\d:\d\d approximate replay$",
                $"{row["time"]} {row["time_quality"]} {row["source"]}"
            );
        }
    }

    [Fact]
    public void A_flat_PPG_and_an_unusable_cuff_reading_are_explained()
    {
        string recording = WriteRecording(body: Bodies.Metronome(0.8).WithPpg((_, _) => 800));

        Command run = Command.Succeed(
            "replay",
            recording,
            "--cuff",
            WriteCuff("1035,122,78"),
            "--out",
            BeatsCsv,
            "--json"
        );

        Assert.Contains("The PPG was flat for 50 of 50 s", run.Error, StringComparison.Ordinal);
        Assert.Contains("at 1035 s was not used", run.Error, StringComparison.Ordinal);
        Assert.Equal(0, JsonDocument.Parse(run.Out).RootElement.GetProperty("with_arrival_time").GetInt32());
    }

    [Theory]
    [InlineData(2, "--ppg-delay takes", "--ppg-delay", "soon")]
    [InlineData(2, "--map takes", "--map", "heart=1")]
    [InlineData(2, "--rate takes", "--rate", "NaN")]
    [InlineData(2, "--bogus", "--bogus")]
    [InlineData(1, "no channel 'V9'", "--map", "ecg=V9")]
    [InlineData(1, "does not exist", "--cuff", "nowhere.csv")]
    public void A_wrong_option_is_explained_and_the_old_output_kept(int exit, string saying, params string[] options)
    {
        string output = _scratch.Write("b.csv", "precious");

        Command.Run(["replay", WriteRecording(), "--out", output, .. options]).AssertFails(exit, saying);

        Assert.Equal("precious", File.ReadAllText(output));
    }

    [Fact]
    public void Bad_files_are_explained()
    {
        string recording = WriteRecording();
        string swappedCuff = WriteCuff("40,78,122");
        string unknownChannel = _scratch.Write("x.csv", "time_s,lead\n0,1\n0.01,2\n");
        string emptyFolder = Directory.CreateDirectory(_scratch["empty"]).FullName;

        Command.Run("replay", recording, "--out", recording).AssertFails(1, "would replace");
        Command.Run("replay", recording, "--out", _scratch["no/b.csv"]).AssertFails(1, "does not exist");
        Command.Run("replay", recording, "--out", BeatsCsv, "--cuff", swappedCuff).AssertFails(1, "line 2: 78/122");
        Command.Run("replay", unknownChannel, "--out", BeatsCsv).AssertFails(1, "--map");
        Command.Run("replay", recording).AssertFails(2, "--out");
        Command.Run("validate", emptyFolder).AssertFails(1, "nothing to score");
    }

    [Fact]
    public void Stopping_half_way_leaves_the_old_output_and_no_litter()
    {
        string output = _scratch.Write("b.csv", "precious");
        var stopped = new CancellationToken(canceled: true);

        Command.Run(stopped, "replay", WriteRecording(), "--out", output).AssertFails(1, "Stopped");

        Assert.Equal("precious", File.ReadAllText(output));
        Assert.Equal(2, Directory.GetFiles(_scratch.Folder).Length);
    }

    [Fact]
    public void A_fault_in_a_column_it_does_not_use_stops_nothing()
    {
        string[] rows = File.ReadAllLines(WriteRecording());
        string[] cuffColumn = ["cuff_mmhg", .. Enumerable.Repeat("1", rows.Length - 1)];
        cuffColumn[9] = "oops";
        string path = _scratch.Write("more.csv", string.Concat(rows.Zip(cuffColumn, (row, cell) => $"{row},{cell}\n")));

        Command run = Command.Succeed("replay", path, "--out", BeatsCsv);

        Assert.Contains("beats in 50 s", run.Out, StringComparison.Ordinal);
    }

    private string WriteCuff(string row) => _scratch.Write("c.csv", $"time_s,sbp,dbp\n{row}\n");

    /// <summary>50 s of ECG and PPG, on a clock that starts at 1000 s.</summary>
    private string WriteRecording(
        int rateHz = 125,
        double scale = 1,
        double offset = 0,
        double ppgDelayS = 0,
        IBody? body = null
    )
    {
        body ??= Bodies.Metronome(0.8);
        var csv = new StringBuilder("time_s,ecg,ppg\n");
        for (int sample = 0; sample < 50 * rateHz; sample++)
        {
            double timeS = (double)sample / rateHz;
            double ecg = offset + (scale * body.At(timeS).EcgMicrovolts / 1000);
            double ppg = offset - (scale * body.At(timeS - ppgDelayS).PpgNanoampsPerMilliamp);
            csv.Append(CultureInfo.InvariantCulture, $"{1000 + timeS:F4},{ecg:R},{ppg:R}\n");
        }

        return _scratch.Write("a.csv", csv.ToString());
    }
}
