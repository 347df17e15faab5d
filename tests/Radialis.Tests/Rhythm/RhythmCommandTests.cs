using System.Text;
using System.Text.Json;
using Radialis.Analysis.Rhythm;

namespace Radialis.Tests.Rhythm;

public sealed class RhythmCommandTests : IDisposable
{
    private const int RateHz = 200;

    private readonly Scratch _scratch = new();
    private readonly Hearts _hearts = new(seed: 1);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Each_record_of_a_folder_gets_a_verdict_whatever_is_wrong_with_the_others()
    {
        WriteEcg("a-regular.csv", _hearts.Sinus(), seconds: 12);
        _scratch.Write("b-broken.hea", "b-broken 1 250 7500\nmissing.dat 16 1000 16 0 0 0 0 ECG\n");
        WriteEcg("c-inverted.csv", _hearts.Fibrillation(), seconds: 61, millivolts: -1);
        WriteEcg("d-flat.csv", _hearts.Sinus(), seconds: 30, millivolts: 0);
        _scratch.Write("e-empty.csv", "");
        _scratch.Write("README.txt", "Not a recording.");

        Command run = Command.Succeed("rhythm", _scratch.Folder, "--json");

        JsonElement result = JsonDocument.Parse(run.Out).RootElement;
        IEnumerable<string> verdicts = result
            .GetProperty("records")
            .EnumerateArray()
            .Select(record => $"{record.GetProperty("record")} {record.GetProperty("verdict")}");
        Assert.Equal(["a-regular regular", "c-inverted irregular", "d-flat unreadable"], verdicts);
        Assert.Equal(2, result.GetProperty("left_out").GetArrayLength());
        Assert.Contains("missing.dat", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_long_recording_has_its_share_and_its_episodes()
    {
        string path = WriteEcg("long.csv", _hearts.Paroxysms((3, 6)), seconds: 600, column: "lead");

        string json = Command.Succeed("rhythm", path, "--map", "ecg=lead", "--json").Out;
        string text = Command.Succeed("rhythm", path, "--map", "ecg=lead").Out;

        JsonElement record = JsonDocument.Parse(json).RootElement.GetProperty("records")[0];
        JsonElement episode = Assert.Single(record.GetProperty("episodes").EnumerateArray());
        Assert.Equal("irregular", record.GetProperty("verdict").GetString());
        Assert.Equal(30, record.GetProperty("irregular_percent").GetDouble(), tolerance: 0.1);
        Assert.Equal(180, episode.GetProperty("from_s").GetDouble(), tolerance: 0.1);
        Assert.Equal(360, episode.GetProperty("until_s").GetDouble(), tolerance: 0.1);
        Assert.Matches(@"long +180 +360", text);
        Assert.Contains("not a diagnosis", text, StringComparison.Ordinal);
    }

    [Fact]
    public void Bad_input_is_explained()
    {
        Command.Run("rhythm", _scratch.Folder).AssertFails(1, "holds no recording");
        Command.Run("rhythm", _scratch["absent.csv"]).AssertFails(1, "absent.csv");
        Command.Run("rhythm", _scratch.Folder, "--jsno").AssertFails(2, "--jsno");

        string path = WriteEcg("pressure.csv", _hearts.Sinus(), seconds: 5, column: "abp");
        Command.Run("rhythm", path).AssertFails(1, "has no ECG or PPG");

        _scratch.Write("empty.csv", "");
        Command.Run("rhythm", _scratch.Folder).AssertFails(1, "None of the 2 files could be read");
    }

    /// <summary>A narrow spike at each beat, on a slowly wandering baseline.</summary>
    private string WriteEcg(string name, Heart heart, int seconds, double millivolts = 1, string column = "ecg")
    {
        double[] samples = [.. Enumerable.Range(0, seconds * RateHz).Select(i => 0.05 * Math.Sin(2.0 * i / RateHz))];
        foreach (RhythmBeat beat in Hearts.Beats(heart, seconds))
        {
            int centre = (int)(beat.TimeS * RateHz);
            for (int i = Math.Max(centre - 10, 0); i < Math.Min(centre + 10, samples.Length); i++)
            {
                samples[i] += Math.Exp(-Math.Pow((((double)i / RateHz) - beat.TimeS) / 0.015, 2));
            }
        }

        var csv = new StringBuilder($"time_s,{column}\n");
        foreach ((int index, double sample) in samples.Index())
        {
            csv.Append(FormattableString.Invariant($"{(double)index / RateHz:F3},{millivolts * sample:F4}\n"));
        }

        return _scratch.Write(name, csv.ToString());
    }
}
