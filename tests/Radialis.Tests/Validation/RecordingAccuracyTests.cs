using MathNet.Numerics.Statistics;
using Radialis.Analysis;
using Radialis.Recordings;
using Radialis.Simulator;
using Radialis.Validation.Replay;
using Radialis.Validation.Scoring;

namespace Radialis.Tests.Validation;

/// <summary>The whole stack on real recordings.</summary>
public class RecordingAccuracyTests
{
    [RecordingsFact]
    public void R_peaks_on_mitdb()
    {
        DetectionReport report = new FolderValidation().Run(Repo.Data("mitdb")).Single().RPeaks!;

        Assert.Equal(24, report.Records.Count);
        Assert.InRange(report.Overall.SensitivityPercent, 99.75, 100);
        Assert.InRange(report.Overall.PpvPercent, 99.75, 100);
        Assert.InRange(report.Overall.TimingSdMs, 0, 3);
    }

    [RecordingsFact]
    public void Pulse_feet_on_bidmc() =>
        Assert.InRange(new FolderValidation().Run(Repo.Data("bidmc")).Single().Feet!.MedianF1Percent, 99.7, 100);

    [RecordingsTheory]
    [InlineData("challenge2015/a556s.hea", 1.091)]
    [InlineData("challenge2015/v140s.hea", 1.055)]
    [InlineData("challenge2015/v720s.hea", 1.169)]
    [InlineData("bidmc/bidmc52.hea", 0.522)]
    public void A_monitor_delay_of_several_beats_is_found(string record, double listedLagS)
    {
        using Recording recording = Recording.Open(Repo.Data(record));

        Assert.Equal(listedLagS - PulseLag.NominalS, new Replayer(recording).Delay.MeanS, 0.06);
    }

    // The delay is fixed, since finding it anew would hide any change. Disturbances come after scaling, for the same reason.
    [RecordingsFact]
    public void Nothing_that_should_not_matter_moves_the_median_arrival_time_on_any_bidmc_record()
    {
        Func<IBody, IBody>[] disturbances =
        [
            body => body.WithEcg((_, ecg) => -ecg),
            body => body.WithEcg((_, ecg) => ecg / 4).WithPpg((_, ppg) => 800 + ((ppg - 800) / 4)),
            body => body.WithEcg((_, ecg) => ecg * 4).WithPpg((_, ppg) => 800 + ((ppg - 800) * 4)),
            body => body.WithEcg((_, ecg) => ecg + 5000).WithPpg((_, ppg) => ppg + 300),
            body => body.WithEcg((t, ecg) => ecg + (100 * double.SinPi(100 * t))),
            body => body.WithEcg((t, ecg) => ecg + (100 * double.SinPi(120 * t))),
            body =>
                body.WithEcg((t, ecg) => t % 60 > 58 ? double.NaN : ecg)
                    .WithPpg((t, ppg) => t % 60 > 58 ? double.NaN : ppg),
            body => body.WithEcg((t, ecg) => t % 60 > 58 ? 0 : ecg).WithPpg((t, ppg) => t % 60 > 58 ? 800 : ppg),
        ];

        Assert.All(Directory.GetFiles(Repo.Data("bidmc"), "*.hea"), path =>
        {
            using Recording recording = Recording.Open(path);
            double MedianMs(Func<IBody, IBody> disturb) =>
                Replayer
                    .Beats(recording, new ReplayOptions { Delay = new MonitorDelay(0.27), Disturb = disturb })
                    .Select(beat => beat.PatMs)
                    .Median();
            double cleanMs = MedianMs(body => body);

            Assert.All(disturbances, disturb => Assert.Equal(cleanMs, MedianMs(disturb), 2.0));
        });
    }
}
