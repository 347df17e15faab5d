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

        double[][] rows = ReadWithBioSig(_scratch["a.edf"]);

        AssertSameSamples(ecg: rows.Select(row => row[0]), abp: rows.Select(row => row[1]));
    }

    [Theory]
    [InlineData("edf", "a.edf", 250)]
    [InlineData("edf", "a.edf", 201.63)]
    [InlineData("wfdb", "a.hea", 250)]
    [InlineData("wfdb", "a.hea", 201.63)]
    public void Samples_and_rate_survive(string format, string name, double rateHz)
    {
        Command.Succeed("export", Table(rateHz), "--format", format, "--out", _scratch[name]);

        using Recording exported = Recording.Open(_scratch[name]);

        Channel ecg = exported[ChannelRole.Ecg]!;
        Channel abp = exported[ChannelRole.Abp]!;
        Assert.Equal(rateHz, ecg.RateHz, 0.002);
        AssertSameSamples(ecg.ReadAll().Take(1000), abp.ReadAll().Take(1000));
    }

    [Theory]
    [InlineData("edf", "a.edf")]
    [InlineData("wfdb", "a.hea")]
    public void A_recording_of_chips_on_their_own_clocks_replays_to_the_same_beats_and_stays_labelled(
        string format,
        string name
    )
    {
        string raw = RecordSimulatedDevice();

        Command export = Command.Succeed("export", raw, "--format", format, "--out", _scratch[name]);

        Assert.Contains("resampled", export.Error, StringComparison.Ordinal);
        Assert.Equal(Replay(raw), Replay(_scratch[name]), AreAlike);
        Assert.Matches("(?i)simulated", File.ReadAllText(_scratch[name]));
    }

    [Fact]
    public void A_gap_stays_one_and_no_input_is_replaced()
    {
        string path = Table(250, gapStart: 500);

        Command.Succeed("export", path, "--format", "wfdb", "--out", _scratch["a"]);
        Command.Succeed("export", path, "--format", "edf", "--out", _scratch["a.edf"]);

        using Recording exported = Recording.Open(_scratch["a.hea"]);
        double[] ecg = exported[ChannelRole.Ecg]!.ReadAll();
        IEnumerable<int> missing = Enumerable.Range(0, ecg.Length).Where(i => double.IsNaN(ecg[i]));
        Assert.Equal(Enumerable.Range(500, 100), missing);
        Assert.Contains("+2\u00150.4\u0014Missing: ecg", File.ReadAllText(_scratch["a.edf"]), StringComparison.Ordinal);

        Command ontoItself = Command.Run("export", _scratch["a.hea"], "--format", "wfdb", "--out", _scratch["a.dat"]);
        ontoItself.AssertFails(1, "would replace");
        Command badlyNamed = Command.Run("export", path, "--format", "wfdb", "--out", _scratch["a b"]);
        badlyNamed.AssertFails(1, "only letters");
    }

    private static void AssertSameSamples(IEnumerable<double> ecg, IEnumerable<double> abp) =>
        Assert.Equal([.. Ecg, .. Abp], [.. ecg, .. abp], (double expected, double actual) =>
            Math.Abs(expected - actual) < 1e-9
        );

    private static Beat[] Replay(string path)
    {
        using Recording recording = Recording.Open(path);
        return [.. Replayer.Beats(recording).Skip(10).Take(25)];
    }

    private static bool AreAlike(Beat expected, Beat actual) =>
        Math.Abs(expected.RrMs!.Value - actual.RrMs!.Value) < 1.5
        && Math.Abs(expected.PatMs!.Value - actual.PatMs!.Value) < 1.5
        && expected.Arm == actual.Arm
        && (expected.Force is null) == (actual.Force is null);

    private double[][] ReadWithBioSig(string edfPath)
    {
        string csvPath = _scratch["theirs.csv"];
        var start = new ProcessStartInfo("save2gdf", ["-CSV", edfPath, csvPath])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process converter = Process.Start(start)!;
        converter.WaitForExit();

        IEnumerable<string> rows = File.ReadLines(csvPath).Skip(1);
        return [.. rows.Select(row => Array.ConvertAll(row.Split(','), Command.Number))];
    }

    /// <returns>The path of a file with all its raw streams.</returns>
    private string RecordSimulatedDevice()
    {
        string path = _scratch["raw.csv"];
        using var living = new Living();
        living.Device.RunUntil(10);
        using var writer = new StreamWriter(path);
        var recorder = new WaveRecorder(writer, Streams.EcgAndPpg | Streams.Force | Streams.Motion | Streams.Air);
        recorder.Record(living.Device.Client(), 40, () => { });
        return path;
    }

    /// <summary>Writes the samples as CSV, perhaps with a gap of 100 in the ECG.</summary>
    private string Table(double rateHz, int? gapStart = null)
    {
        string Row(int i)
        {
            bool isInGap = i >= gapStart && i < gapStart + 100;
            string ecg = isInGap ? "" : $"{Ecg[i]}";
            return $"{i / rateHz:F8},{ecg},{Abp[i]}\n";
        }

        string rows = string.Concat(Enumerable.Range(0, Ecg.Length).Select(Row));
        return _scratch.Write("in.csv", "time_s,ecg (mV),abp (mmHg)\n" + rows);
    }
}
