using Radialis.Analysis.Pulse;
using Radialis.Analysis.Waves;
using Radialis.Validation.Scoring;

namespace Radialis.Tests.Analysis;

public class PulseShapeTests
{
    [Theory]
    [InlineData("Meyer", "SlopeSum", 250)]
    [InlineData("Daubechies", "AdaptiveWindow", 100)]
    [InlineData("Symlet", "SlopeSum", 333)]
    [InlineData("Haar", "AdaptiveWindow", 1000)]
    public void Every_wavelet_and_detector_finds_three_waves_at_any_rate(string wavelet, string onsets, double rateHz)
    {
        var settings = new PulseSettings(Enum.Parse<WaveletKind>(wavelet), Onsets: Enum.Parse<OnsetMethod>(onsets));

        PulseShape shape = PulseShape.Of(SyntheticSignals.Waves(rateHz: rateHz), settings);

        PulsePoints points = shape.Points!;
        Assert.InRange(shape.Beats.Count, 18, 19);
        Assert.InRange(points.Reflected!.TimeMs - points.Percussion.TimeMs, 125, 155);
        Assert.InRange(points.Dicrotic!.TimeMs - points.Percussion.TimeMs, 335, 365);
        Assert.InRange(shape.Features!.AugmentationIndexPercent!.Value, -25, -12);
    }

    [Fact]
    public void A_wave_that_is_absent_is_absent()
    {
        PulseShape plain = PulseShape.Of(SyntheticSignals.Waves(reflected: 0, dicrotic: 0), new PulseSettings());

        Assert.Null(plain.Points!.Reflected);
        Assert.Null(plain.Points.Dicrotic);
        Assert.Null(plain.Features!.DicroticPeakHeight);
    }

    [Fact]
    public void Noise_has_no_pulse()
    {
        var random = new Random(1);
        Signal noise = SyntheticSignals.Waves().Map((_, _) => random.NextDouble());

        Assert.Null(PulseShape.Of(noise, new PulseSettings()).Mean);
    }

    [RecordingsFact]
    public void The_defaults_handle_95_percent_of_arterial_records()
    {
        double handledPercent = StudyValidation
            .ArterialRecords(Repo.DataFolder, StudyValidation.ArterialLineSets)
            .Average(record => StudyValidation.FindsPulse(record.Arterial, new PulseSettings()) ? 100.0 : 0);

        Assert.InRange(handledPercent, 95, 100);
    }
}
