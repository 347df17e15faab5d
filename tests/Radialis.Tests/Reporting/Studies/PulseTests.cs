using System.Text.Json;
using Radialis.Analysis.Waves;
using Radialis.Tests.Analysis;
using static Radialis.Tests.Reporting.Studies.StudyCommands;

namespace Radialis.Tests.Reporting.Studies;

public sealed class PulseTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_flat_line_has_no_pulse()
    {
        Signal flat = SyntheticSignals.Waves().Map((_, _) => 3);
        string path = _scratch.Write("flat.csv", Csv("fz", flat));

        Command.Run("pulse", path).AssertFails(1, "no repeating pulse");
    }

    [Fact]
    public void A_force_vector_is_calibrated_and_compared_across_a_lag()
    {
        Signal force = SyntheticSignals.Waves();
        Signal forceX = force.Map((value, _) => 0.6 * value);
        Signal forceZ = force.Map((value, _) => -0.8 * value);
        Signal withoutDrift = force.Map((value, i) => value - 50 - Math.Sin(i / 500.0));
        Signal arterial = withoutDrift.Map((value, _) => 80 + (60 * value)) with { StartS = 0.2 };
        string forcePath = _scratch.Write("f.csv", Csv("fx,fz", forceX, forceZ));
        string arterialPath = _scratch.Write("r.csv", Csv("abp", arterial));

        JsonElement result = Json("pulse", forcePath, "--cuff", "128/80", "--reference", arterialPath);

        Assert.InRange(result.Rows("pressures").Average(beat => beat.Figure("map")), 95.9, 96.1);
        Assert.InRange(result.GetProperty("agreement").Figure("correlation"), 0.98, 1);
    }

    [Fact]
    public void A_folder_is_clustered_without_its_labels_and_then_scored_on_them()
    {
        // Shape tells hypertension perfectly, and age no better than chance.
        string subjects = "Subject;Age;Hypertension\n";
        for (int n = 0; n < 8; n++)
        {
            bool isHypertensive = n % 2 == 1;
            double width = (isHypertensive ? 2 : 1) + (0.01 * n);
            Signal pulse = SyntheticSignals.Waves(reflected: 0, dicrotic: isHypertensive ? 0.2 : 0.4, width: width);
            _scratch.Write($"s{n}_1.csv", Csv("radial", pulse));
            int age = n < 4 ? 30 : 70;
            subjects += $"s{n};{age};{(isHypertensive ? "yes" : "no")}\n";
        }

        _scratch.Write("subjects.csv", subjects);

        JsonElement[] scores = Json("pulse", _scratch.Folder).Rows("scores");

        Assert.Equal([1, 1, 0.5], scores.Select(score => score.Figure("sensitivity")));
        Assert.Equal([1, 1, 0.5], scores.Select(score => score.Figure("specificity")));

        _scratch.Write("subjects.csv", "subject,hypertension\ns0,no\nS 1,yes\n");
        Assert.Contains("7 of 8 subjects", Command.Succeed("pulse", _scratch.Folder).Error, StringComparison.Ordinal);
    }

    [RecordingsFact]
    public void Every_radial_beat_has_its_two_systolic_peaks_and_its_notch_in_order()
    {
        JsonElement[] beats = Json("pulse", Repo.Data("pwa-radial/radial.csv"), "--rate", "1000").Rows("beats");

        Assert.InRange(beats.Length, 15, 16);
        foreach (JsonElement beat in beats)
        {
            IEnumerable<JsonProperty> points = beat.GetProperty("points").EnumerateObject();
            double[] timesMs = [.. points.Select(point => point.Value.Figure("time_ms"))];
            double notchMs = timesMs[3];
            Assert.Equal(timesMs.Order().Distinct(), timesMs);
            Assert.InRange(notchMs, 300, 420);
        }
    }
}
