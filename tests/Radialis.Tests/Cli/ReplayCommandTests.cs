using System.Text.Json;
using Radialis.Simulator;

namespace Radialis.Tests.Cli;

public sealed class ReplayCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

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
            _scratch.Write("c.csv", "time_s,sbp,dbp\n1035,122,78\n"),
            "--out",
            _scratch["b.csv"]
        );

        string csv = File.ReadAllText(_scratch["b.csv"]);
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
    public void A_stored_replay_exports_the_same_columns_with_a_time()
    {
        Command.Succeed("replay", WriteRecording(ppgDelayS: 0.3), "--out", _scratch["b.csv"], "--db", _scratch["s.db"]);
        string[] replayed = File.ReadAllLines(_scratch["b.csv"]);

        string exported = Command.Succeed("export", "--db", _scratch["s.db"], "--format", "csv").Out;

        Assert.Equal(replayed, exported.TrimEnd().Split('\n').Select((line, i) => line[..replayed[i].Length]));
        Assert.All(Command.Rows(exported), row =>
            Assert.Matches(
                @"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}[+-]\d\d:\d\d approximate replay$",
                $"{row["time"]} {row["time_quality"]} {row["source"]}"
            )
        );
    }

    [Fact]
    public void A_flat_PPG_and_an_unusable_cuff_reading_are_explained()
    {
        string recording = WriteRecording(body: Bodies.Metronome(0.8).WithPpg((_, _) => 800));

        Command run = Command.Succeed(
            "replay",
            recording,
            "--cuff",
            _scratch.Write("c.csv", "time_s,sbp,dbp\n1035,122,78\n"),
            "--out",
            _scratch["b.csv"],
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

        Command.Run("replay", recording, "--out", recording).AssertFails(1, "would replace");
        Command.Run("replay", recording, "--out", _scratch["no/b.csv"]).AssertFails(1, "does not exist");
        Command
            .Run(
                "replay",
                recording,
                "--out",
                _scratch["b.csv"],
                "--cuff",
                _scratch.Write("c.csv", "time_s,sbp,dbp\n40,78,122\n")
            )
            .AssertFails(1, "line 2: 78/122");
        Command
            .Run("replay", _scratch.Write("x.csv", "time_s,lead\n0,1\n0.01,2\n"), "--out", _scratch["b.csv"])
            .AssertFails(1, "--map");
        Command.Run("replay", recording).AssertFails(2, "--out");
        Command
            .Run("validate", Directory.CreateDirectory(_scratch["empty"]).FullName)
            .AssertFails(1, "nothing to score");
    }

    [Fact]
    public void Stopping_half_way_leaves_the_old_output_and_no_litter()
    {
        string output = _scratch.Write("b.csv", "precious");

        Command
            .Run(new CancellationToken(canceled: true), "replay", WriteRecording(), "--out", output)
            .AssertFails(1, "Stopped");

        Assert.Equal("precious", File.ReadAllText(output));
        Assert.Equal(2, Directory.GetFiles(_scratch.Folder).Length);
    }

    [Fact]
    public void A_fault_in_a_column_it_does_not_use_stops_nothing()
    {
        string[] rows = File.ReadAllLines(WriteRecording());
        string path = _scratch.Write(
            "more.csv",
            string.Concat(rows.Select((row, i) => $"{row},{(i == 0 ? "cuff_mmhg" : i == 9 ? "oops" : "1")}\n"))
        );

        Assert.Contains(
            "beats in 50 s",
            Command.Succeed("replay", path, "--out", _scratch["b.csv"]).Out,
            StringComparison.Ordinal
        );
    }

    [RecordingsFact]
    public void Validate_prints_a_table_or_JSON()
    {
        Assert.Matches(@"118e06 +1916 ", Command.Succeed("validate", Repo.Data("nstdb")).Out);
        JsonElement overall = JsonDocument
            .Parse(Command.Succeed("validate", Repo.Data("nstdb"), "--json").Out)
            .RootElement.GetProperty("sets")[0]
            .GetProperty("r_peaks")
            .GetProperty("overall");
        Assert.InRange(overall.GetProperty("sensitivity_percent").GetDouble(), 85, 100);
    }

    private string WriteRecording(
        int rateHz = 125,
        double scale = 1,
        double offset = 0,
        double ppgDelayS = 0,
        IBody? body = null
    )
    {
        body ??= Bodies.Metronome(0.8);
        return _scratch.Write(
            "a.csv",
            "time_s,ecg,ppg\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 50 * rateHz)
                        .Select(n => (double)n / rateHz)
                        .Select(t =>
                            $"{1000 + t:F4},{offset + (scale * body.At(t).EcgMicrovolts / 1000):R},{offset - (scale * body.At(t - ppgDelayS).PpgNanoampsPerMilliamp):R}\n"
                        )
                )
        );
    }
}
