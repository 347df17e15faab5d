using System.Text.Json;
using Radialis.Analysis;
using Radialis.Analysis.Waves;
using Radialis.Reporting.Studies;
using Radialis.Validation.Scoring;
using static Radialis.Tests.Reporting.Studies.StudyCommands;

namespace Radialis.Tests.Reporting.Studies;

public sealed class TransitTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_separate_reference_is_aligned_and_its_slope_recovered()
    {
        const double OffsetS = 500;
        Signal arterial = ArterialLine(fromS: 30, seconds: 200) with { StartS = 30 + OffsetS };
        string sensorsPath = _scratch.Write("a.csv", AccelerometerCsv(seconds: 180));
        string arterialPath = _scratch.Write("r.csv", Csv("abp", arterial));

        JsonElement result = Json("transit", sensorsPath, "--reference", arterialPath);

        JsonElement[] fits = result.Rows("fits");
        Assert.InRange(result.GetProperty("alignment").Figure("offset_s") - OffsetS, -0.02, 0.02);
        Assert.Equal(6, fits.Length);
        Assert.InRange(fits[0].Figure("slope_mm_hg_per_ms"), -2.05, -1.95);
        Assert.All(fits, fit => Assert.InRange(fit.Figure("unseen_mae"), 0, fit.Figure("hold_mae") * 0.7));
    }

    [Fact]
    public void A_channel_of_noise_or_another_heart_gives_no_transit_time()
    {
        var random = new Random(1);
        Signal chest = new SimulatedAccelerometer(onNeck: false, seconds: 60).Load(500);
        Signal noise = chest.Map((_, _) => random.NextDouble());
        Signal anotherHeart = chest.Map((_, i) => chest.Values[^(i + 1)]);

        foreach (Signal neck in new[] { noise, anotherHeart })
        {
            string path = _scratch.Write("a.csv", Csv("chest,neck", chest, neck));

            Command.Run("transit", path).AssertFails(1, "do not show one heartbeat");
        }
    }

    [RecordingsFact]
    public void A_real_arterial_line_and_PPG_match()
    {
        JsonElement result = Json("transit", Repo.Data("uci-cuffless/p1_0408.hea"));

        Assert.InRange(result.Figure("heart_rate_correlation"), 0.5, 1);
    }

    /// <summary>The simulated accelerometers' beats, with an SBP that falls 2 mmHg for each ms of transit.</summary>
    private static Signal ArterialLine(int fromS, int seconds)
    {
        const int RateHz = 125;
        double[] beatsS = [.. Enumerable.Range(0, 300).Select(n => SimulatedAccelerometer.BeatS(n))];
        double MmHgAt(int sample)
        {
            double timeS = (double)sample / RateHz;
            double beatS = Sorted.Nearest(beatsS, timeS);
            double pulsePressure = 140 - (2 * SimulatedAccelerometer.TransitMs(beatS));
            return 70 + (pulsePressure * Math.Exp(-Math.Pow((timeS - beatS) / 0.1, 2)));
        }

        return new Signal([.. Enumerable.Range(fromS * RateHz, seconds * RateHz).Select(MmHgAt)], RateHz, fromS);
    }
}
