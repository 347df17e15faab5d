using System.Text.Json;
using Radialis.Analysis.Pulse;
using Radialis.Analysis.Waves;
using Radialis.Validation.Scoring;

namespace Radialis.Tests.Reporting.Studies;

public sealed class PulseTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>Beats of 1 s, with waves that peak 100, 240 and 450 ms into each, on a drift.</summary>
    internal static Signal Waves(double reflected = 0.8, double dicrotic = 0.35, double rateHz = 250, double width = 1)
    {
        double Bump(double t, double centre, double sd) => Math.Exp(-Math.Pow((t - centre) / sd, 2) / 2);
        return new Signal(
            [
                .. Enumerable
                    .Range(0, (int)(20 * rateHz))
                    .Select(n => n / rateHz)
                    .Select(t =>
                        50
                        + Math.Sin(t / 2)
                        + Bump(t % 1, 0.3, 0.035 * width)
                        + (reflected * Bump(t % 1, 0.44, 0.045))
                        + (dicrotic * Bump(t % 1, 0.65, 0.05))
                    ),
            ],
            rateHz
        );
    }

    internal static string Csv(string headings, params Signal[] columns) =>
        $"time_s,{headings}\n"
        + string.Concat(
            Enumerable
                .Range(0, columns[0].Length)
                .Select(i =>
                    $"{columns[0].TimeS(i):F4},{string.Join(',', columns.Select(column => $"{column.Values[i]:F5}"))}\n"
                )
        );

    internal static JsonElement Json(params string[] args) =>
        JsonDocument.Parse(Command.Succeed([.. args, "--json"]).Out).RootElement;

    [Theory]
    [InlineData("Meyer", "SlopeSum", 250)]
    [InlineData("Daubechies", "AdaptiveWindow", 100)]
    [InlineData("Symlet", "SlopeSum", 333)]
    [InlineData("Haar", "AdaptiveWindow", 1000)]
    public void Every_wavelet_and_detector_finds_three_waves_at_any_rate(string wavelet, string onsets, double rateHz)
    {
        PulseShape shape = PulseShape.Of(
            Waves(rateHz: rateHz),
            new PulseSettings(Enum.Parse<WaveletKind>(wavelet), Onsets: Enum.Parse<OnsetMethod>(onsets))
        );
        PulsePoints points = shape.Points!;

        Assert.InRange(shape.Beats.Count, 18, 19);
        Assert.InRange(points.Reflected!.TimeMs - points.Percussion.TimeMs, 125, 155);
        Assert.InRange(points.Dicrotic!.TimeMs - points.Percussion.TimeMs, 335, 365);
        Assert.InRange(shape.Features!.AugmentationIndexPercent!.Value, -25, -12);
    }

    [Fact]
    public void A_wave_that_is_absent_is_absent_and_noise_or_a_flat_line_has_no_pulse()
    {
        var random = new Random(1);
        PulseShape plain = PulseShape.Of(Waves(reflected: 0, dicrotic: 0), new PulseSettings());

        Assert.Equal(
            (null, null, null),
            (plain.Points!.Reflected, plain.Points.Dicrotic, plain.Features!.DicroticPeakHeight)
        );
        Assert.Null(PulseShape.Of(Waves().Map((_, _) => random.NextDouble()), new PulseSettings()).Mean);
        Command
            .Run("pulse", _scratch.Write("flat.csv", Csv("fz", Waves().Map((_, _) => 3))))
            .AssertFails(1, "no repeating pulse");
    }

    [Fact]
    public void A_force_vector_is_calibrated_and_compared_across_a_lag()
    {
        Signal force = Waves();
        Signal line = Waves().Map((value, i) => 80 + (60 * (value - 50 - Math.Sin(i / 500.0)))) with { StartS = 0.2 };
        JsonElement result = Json(
            "pulse",
            _scratch.Write(
                "f.csv",
                Csv("fx,fz", force.Map((value, _) => 0.6 * value), force.Map((value, _) => -0.8 * value))
            ),
            "--cuff",
            "128/80",
            "--reference",
            _scratch.Write("r.csv", Csv("abp", line))
        );

        Assert.InRange(
            result.GetProperty("pressures").EnumerateArray().Average(beat => beat.GetProperty("map").GetDouble()),
            95.9,
            96.1
        );
        Assert.InRange(result.GetProperty("agreement").GetProperty("correlation").GetDouble(), 0.98, 1);
    }

    [Fact]
    public void A_folder_is_clustered_without_its_labels_and_then_scored_on_them()
    {
        Enumerable
            .Range(0, 8)
            .ToList()
            .ForEach(n =>
                _scratch.Write(
                    $"s{n}_1.csv",
                    Csv("radial", Waves(0, n % 2 == 0 ? 0.4 : 0.2, width: 1 + (n % 2) + (0.01 * n)))
                )
            );
        _scratch.Write(
            "subjects.csv",
            "Subject;Age;Hypertension\n"
                + string.Concat(
                    Enumerable.Range(0, 8).Select(n => $"s{n};{(n < 4 ? 30 : 70)};{(n % 2 == 1 ? "yes" : "no")}\n")
                )
        );

        Assert.Equal(
            [(1, 1), (1, 1), (0.5, 0.5)],
            Json("pulse", _scratch.Folder)
                .GetProperty("scores")
                .EnumerateArray()
                .Select(score =>
                    (score.GetProperty("sensitivity").GetDouble(), score.GetProperty("specificity").GetDouble())
                )
        );
        _scratch.Write("subjects.csv", "subject,hypertension\ns0,no\nS 1,yes\n");
        Assert.Contains("7 of 8 subjects", Command.Succeed("pulse", _scratch.Folder).Error, StringComparison.Ordinal);
    }

    [RecordingsFact]
    public void The_defaults_handle_95_percent_of_arterial_records() =>
        Assert.InRange(
            StudyValidation
                .ArterialRecords(Repo.DataFolder)
                .Average(record => StudyValidation.PulseHandles(record.Arterial, new PulseSettings()) ? 100.0 : 0),
            95,
            100
        );

    [RecordingsFact]
    public void Every_radial_beat_has_its_two_systolic_peaks_and_its_notch_in_order()
    {
        JsonElement[] beats =
        [
            .. Json("pulse", Repo.Data("pwa-radial/radial.csv"), "--rate", "1000")
                .GetProperty("beats")
                .EnumerateArray(),
        ];

        Assert.InRange(beats.Length, 15, 16);
        Assert.All(beats, beat =>
        {
            double[] timesMs =
            [
                .. beat.GetProperty("points")
                    .EnumerateObject()
                    .Select(point => point.Value.GetProperty("time_ms").GetDouble()),
            ];
            Assert.Equal(timesMs.Order().Distinct(), timesMs);
            Assert.InRange(timesMs[3], 300, 420);
        });
    }
}
