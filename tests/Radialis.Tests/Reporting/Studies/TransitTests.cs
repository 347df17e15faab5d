using System.Text.Json;
using Radialis.Analysis;
using Radialis.Analysis.Transit;
using Radialis.Analysis.Waves;
using Radialis.Reporting.Studies;
using Radialis.Validation.Scoring;

namespace Radialis.Tests.Reporting.Studies;

public sealed class TransitTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    internal static string Accelerometers(double seconds) =>
        PulseTests.Csv(
            "chest,neck",
            new SimulatedAccelerometer(false, seconds).Load(500),
            new SimulatedAccelerometer(true, seconds).Load(500)
        );

    [Fact]
    public void A_varying_delay_is_recovered_within_a_millisecond_through_noise_and_dropouts()
    {
        double[] errorsMs = StudyValidation.TransitErrorsMs(
            new SimulatedAccelerometer(onNeck: false, 180),
            new SimulatedAccelerometer(onNeck: true, 180)
        );

        Assert.InRange(errorsMs.Length, 190, 205);
        Assert.InRange(errorsMs.Average(Math.Abs), 0, 0.4);
        Assert.InRange(errorsMs.Count(error => Math.Abs(error) > 1), 0, errorsMs.Length * 3 / 100);
    }

    [Fact]
    public void A_separate_reference_is_aligned_and_its_slope_recovered()
    {
        const double OffsetS = 500;
        double[] beatsS = [.. Enumerable.Range(0, 300).Select(n => SimulatedAccelerometer.BeatS(n))];
        double MmHg(double timeS, double beatS) =>
            70
            + ((140 - (2 * SimulatedAccelerometer.TransitMs(beatS))) * Math.Exp(-Math.Pow((timeS - beatS) / 0.1, 2)));
        Signal line = new(
            [.. Enumerable.Range(30 * 125, 200 * 125).Select(n => MmHg(n / 125.0, Sorted.Nearest(beatsS, n / 125.0)))],
            125
        );

        JsonElement result = PulseTests.Json(
            "transit",
            _scratch.Write("a.csv", Accelerometers(180)),
            "--reference",
            _scratch.Write("r.csv", PulseTests.Csv("abp", line with { StartS = 30 + OffsetS }))
        );
        JsonElement[] fits = [.. result.GetProperty("fits").EnumerateArray()];

        Assert.InRange(result.GetProperty("alignment").GetProperty("offset_s").GetDouble() - OffsetS, -0.02, 0.02);
        Assert.Equal(6, fits.Length);
        Assert.InRange(fits[0].GetProperty("slope_mm_hg_per_ms").GetDouble(), -2.05, -1.95);
        Assert.All(fits, fit =>
            Assert.InRange(fit.GetProperty("unseen_mae").GetDouble(), 0, fit.GetProperty("hold_mae").GetDouble() * 0.7)
        );
    }

    [Fact]
    public void A_fit_that_holds_only_in_the_first_half_is_exposed_on_the_second()
    {
        ReferencedBeat[] beats =
        [
            .. Enumerable
                .Range(0, 200)
                .Select(n => new ReferencedBeat(n, 50 + (n % 10), 120 + ((n < 100 ? -2 : 2) * ((n % 10) - 4.5)))),
        ];
        TransitFit linear = TransitFit.All(beats, 51).First();

        Assert.Equal(
            (5, 10, -1),
            (Math.Round(linear.FitMae, 3), Math.Round(linear.UnseenMae, 3), Math.Round(linear.UnseenCorrelation, 3))
        );
    }

    [Fact]
    public void Smoothing_keeps_a_cubic_to_its_ends()
    {
        double[] cubic = [.. Enumerable.Range(0, 80).Select(n => Math.Pow((n - 30) / 10.0, 3))];

        Assert.All(Filters.SavitzkyGolay(cubic, 51).Zip(cubic), pair => Assert.Equal(pair.Second, pair.First, 1e-9));
    }

    [Fact]
    public void A_channel_of_noise_or_another_heart_gives_no_transit_time()
    {
        var random = new Random(1);
        Signal chest = new SimulatedAccelerometer(false, 60).Load(500);
        foreach (
            Signal neck in (Signal[])
                [chest.Map((_, _) => random.NextDouble()), chest.Map((_, i) => chest.Values[^(i + 1)])]
        )
        {
            Command
                .Run("transit", _scratch.Write("a.csv", PulseTests.Csv("chest,neck", chest, neck)))
                .AssertFails(1, "do not show one heartbeat");
        }
    }

    [RecordingsFact]
    public void A_real_arterial_line_and_PPG_pair_up() =>
        Assert.InRange(
            PulseTests
                .Json("transit", Repo.Data("uci-cuffless/p1_0408.hea"))
                .GetProperty("heart_rate_correlation")
                .GetDouble(),
            0.5,
            1
        );
}
