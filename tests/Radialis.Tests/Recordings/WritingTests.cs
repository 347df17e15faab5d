using System.Diagnostics;
using Radialis.Bridge;
using Radialis.Core;
using Radialis.Protocol;
using Radialis.Recordings;
using Radialis.Validation.Replay;

namespace Radialis.Tests.Recordings;

public sealed class BiosigFactAttribute : FactAttribute
{
    public BiosigFactAttribute() => Skip = Repo.HasTool("save2gdf") ? null : "Needs save2gdf, from biosig-tools.";
}

public sealed class WritingTests : IDisposable
{
    private static readonly double[] Ecg =
    [
        .. Enumerable.Range(0, 1000).Select(i => Math.Round(300 * Math.Sin(i * i / 900.0)) / 200),
    ];
    private static readonly double[] Abp = [.. Enumerable.Range(0, 1000).Select(i => 60 + (i * 37 % 400 / 4.0))];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [BiosigFact]
    public void BioSig_reads_the_same_samples_from_our_EDF()
    {
        Command.Succeed("export", Table(250), "--format", "edf", "--out", _scratch["a.edf"]);

        using Process reader = Process.Start(
            new ProcessStartInfo("save2gdf", ["-CSV", _scratch["a.edf"], _scratch["theirs.csv"]])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        reader.WaitForExit();

        double[][] rows =
        [
            .. File.ReadLines(_scratch["theirs.csv"])
                .Skip(1)
                .Select(line => line.Split(',').Select(Command.Number).ToArray()),
        ];
        Assert.Equal(
            [.. Ecg, .. Abp],
            [.. rows.Select(row => row[0]), .. rows.Select(row => row[1])],
            (double a, double b) => Math.Abs(a - b) < 1e-9
        );
    }

    [Theory]
    [InlineData("edf", "a.edf", 250)]
    [InlineData("edf", "a.edf", 201.63)]
    [InlineData("wfdb", "a.hea", 250)]
    [InlineData("wfdb", "a.hea", 201.63)]
    public void Samples_and_rate_survive(string format, string name, double rateHz)
    {
        Command.Succeed("export", Table(rateHz), "--format", format, "--out", _scratch[name]);

        using Recording again = Recording.Open(_scratch[name]);

        Assert.Equal(rateHz, again[ChannelRole.Ecg]!.RateHz, 0.002);
        Assert.Equal(
            [.. Ecg, .. Abp],
            [.. again[ChannelRole.Ecg]!.ReadAll().Take(1000), .. again[ChannelRole.Abp]!.ReadAll().Take(1000)],
            (double a, double b) => Math.Abs(a - b) < 1e-9
        );
    }

    [Theory]
    [InlineData("edf", "a.edf")]
    [InlineData("wfdb", "a.hea")]
    public void A_recording_of_chips_on_their_own_clocks_replays_to_the_same_beats_and_stays_labelled(
        string format,
        string name
    )
    {
        using var living = new Living();
        living.Device.RunUntil(10);
        using (var writer = new StreamWriter(_scratch["raw.csv"]))
        {
            new WaveRecorder(writer, Streams.EcgAndPpg | Streams.Force | Streams.Motion | Streams.Air).Record(
                living.Device.Client(),
                40,
                () => { }
            );
        }

        Assert.Contains(
            "resampled",
            Command.Succeed("export", _scratch["raw.csv"], "--format", format, "--out", _scratch[name]).Error,
            StringComparison.Ordinal
        );

        Beat[] Replayed(string file)
        {
            using Recording recording = Recording.Open(_scratch[file]);
            return [.. Replayer.Beats(recording).Skip(10).Take(25)];
        }

        Assert.Equal(Replayed("raw.csv"), Replayed(name), (a, b) =>
            Math.Abs(a.RrMs!.Value - b.RrMs!.Value) < 1.5
            && Math.Abs(a.PatMs!.Value - b.PatMs!.Value) < 1.5
            && (a.Arm, a.Force is null) == (b.Arm, b.Force is null)
        );
        Assert.Matches("(?i)simulated", File.ReadAllText(_scratch[name]));
    }

    [Fact]
    public void A_gap_stays_one_and_no_input_is_replaced()
    {
        string path = Table(250, missing: 500);
        Command.Succeed("export", path, "--format", "wfdb", "--out", _scratch["a"]);
        Command.Succeed("export", path, "--format", "edf", "--out", _scratch["a.edf"]);
        using Recording again = Recording.Open(_scratch["a.hea"]);

        Assert.Equal(
            Enumerable.Range(500, 100),
            again[ChannelRole.Ecg]!
                .ReadAll()
                .Index()
                .Where(sample => double.IsNaN(sample.Item))
                .Select(sample => sample.Index)
        );
        Assert.Contains("+2\u00150.4\u0014Missing: ecg", File.ReadAllText(_scratch["a.edf"]), StringComparison.Ordinal);
        Command
            .Run("export", _scratch["a.hea"], "--format", "wfdb", "--out", _scratch["a.dat"])
            .AssertFails(1, "would replace");
        Command.Run("export", path, "--format", "wfdb", "--out", _scratch["a b"]).AssertFails(1, "only letters");
    }

    private string Table(double rateHz, int missing = -1000) =>
        _scratch.Write(
            "in.csv",
            "time_s,ecg (mV),abp (mmHg)\n"
                + string.Concat(
                    Ecg.Select((mv, i) => $"{i / rateHz:F8},{(i >= missing && i < missing + 100 ? "" : mv)},{Abp[i]}\n")
                )
        );
}
