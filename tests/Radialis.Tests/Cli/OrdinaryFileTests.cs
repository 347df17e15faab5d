using MathNet.Numerics.Statistics;

namespace Radialis.Tests.Cli;

/// <summary>Small copies of files that are easily misread, against the results listed beside them.</summary>
public class OrdinaryFileTests
{
    private static readonly string Folder = Repo.Data("../ordinary-files");

    [RecordingsTheory]
    [InlineData("01-ringing-pulse.csv")]
    [InlineData("03-short-arrival.csv")]
    [InlineData("09-coarse-pulse.csv")]
    [InlineData("12-peaked-t-wave.csv")]
    public void A_recording_gives_its_expected_beats(string file)
    {
        using var scratch = new Scratch();
        string beatsPath = scratch["beats.csv"];
        string[] cells = File.ReadLines(Path.Combine(Folder, "cases.tsv"))
            .Select(line => line.Split('\t'))
            .Single(row => row[0] == file);
        var words = new Dictionary<string, string> { ["{}"] = Path.Combine(Folder, file), ["beats.csv"] = beatsPath };
        Dictionary<string, string> expected = cells[2]
            .Split("; ")
            .Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]);

        Command run = Command.Succeed([.. cells[1].Split(' ').Select(word => words.GetValueOrDefault(word, word))]);

        List<Dictionary<string, string>> beats = Command.Rows(File.ReadAllText(beatsPath));
        double MedianOf(string column) =>
            beats.Select(beat => beat[column]).Where(cell => cell != "").Select(Command.Number).Median();

        bool hasEcg = expected["channels"].Contains("ecg", StringComparison.Ordinal);
        AssertWithin(expected["beats"], beats.Count);
        AssertWithin(expected["hr_bpm"], 60_000 / MedianOf(hasEcg ? "rr_ms" : "pulse_interval_ms"));
        if (hasEcg)
        {
            AssertWithin(expected["pat_ms"], MedianOf("pat_ms"));
        }

        if (expected.GetValueOrDefault("polarity") == "up")
        {
            Assert.DoesNotContain("point down", run.Error, StringComparison.Ordinal);
        }

        Assert.DoesNotContain("delay", run.Error, StringComparison.Ordinal);
    }

    private static void AssertWithin(string valueAndTolerance, double actual)
    {
        double[] parts = [.. valueAndTolerance.Split('±').Select(Command.Number)];
        Assert.Equal(parts[0], actual, parts[1]);
    }
}
