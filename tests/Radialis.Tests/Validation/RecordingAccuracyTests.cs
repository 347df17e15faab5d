using MathNet.Numerics.Statistics;
using Radialis.Analysis;
using Radialis.Analysis.Scoring;
using Radialis.Recordings;
using Radialis.Simulator;
using Radialis.Validation.Replay;
using Radialis.Validation.Scoring;

namespace Radialis.Tests.Validation;

/// <summary>The whole stack on real recordings.</summary>
public class RecordingAccuracyTests
{
    // The level that a replay gives the PPG, in nA for each mA.
    private const double Light = 800;

    [RecordingsFact]
    public void R_peaks_on_mitdb()
    {
        DetectionReport report = new FolderValidation().Run(Repo.Data("mitdb")).Single().RPeaks!;

        Assert.Equal(24, report.Records.Count);
        Assert.InRange(report.Overall.SensitivityPercent, 99.8, 100);
        Assert.InRange(report.Overall.PpvPercent, 99.9, 100);
        Assert.InRange(report.Overall.TimingSdMs, 0, 3);
    }

    [RecordingsFact]
    public void In_heavy_noise_most_beats_are_still_unflagged_and_nearly_all_of_those_are_true()
    {
        BeatScore unflagged = DetectionValidation.RPeaks(Repo.Data("nstdb/118e06.hea")).Unflagged;

        Assert.InRange(unflagged.PpvPercent, 97, 100);
        Assert.InRange(unflagged.SensitivityPercent, 75, 100);
    }

    [RecordingsTheory]
    [InlineData("bidmc", 99.7)]
    [InlineData("challenge2015", 98.5)]
    [InlineData("mimic4wdb", 95)]
    public void Pulse_feet_from_the_PPG_alone(string set, double leastMedianF1Percent)
    {
        IEnumerable<BeatScore> scores = Directory.GetFiles(Repo.Data(set), "*.hea").Select(DetectionValidation.Feet);

        Assert.InRange(scores.Select(score => score.F1Percent).Median(), leastMedianF1Percent, 100);
    }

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

    [RecordingsFact]
    public void Nothing_that_should_not_matter_moves_the_median_arrival_time_on_any_bidmc_record()
    {
        Func<IBody, IBody>[] disturbances =
        [
            body => body.WithEcg((_, ecg) => -ecg),
            body => Scaled(body, factor: 0.25),
            body => Scaled(body, factor: 4),
            body => body.WithEcg((_, ecg) => ecg + 5000).WithPpg((_, ppg) => ppg + 300),
            body => WithHum(body, mainsHz: 50),
            body => WithHum(body, mainsHz: 60),
            body => WithGaps(body, ecgInGap: double.NaN, ppgInGap: double.NaN),
            body => WithGaps(body, ecgInGap: 0, ppgInGap: Light),
        ];

        Assert.All(Directory.GetFiles(Repo.Data("bidmc"), "*.hea"), path =>
        {
            using Recording recording = Recording.Open(path);
            double cleanMs = MedianArrivalMs(recording, body => body);

            Assert.All(disturbances, disturb => Assert.Equal(cleanMs, MedianArrivalMs(recording, disturb), 2.0));
        });
    }

    // The delay is fixed, since finding it anew would hide any change.
    // Disturbances come after scaling, for the same reason.
    private static double MedianArrivalMs(Recording recording, Func<IBody, IBody> disturb)
    {
        var options = new ReplayOptions { Delay = new MonitorDelay(0.27), Disturb = disturb };
        return Replayer.Beats(recording, options).Select(beat => beat.PatMs).Median();
    }

    private static IBody Scaled(IBody body, double factor) =>
        body.WithEcg((_, ecg) => ecg * factor).WithPpg((_, ppg) => Light + ((ppg - Light) * factor));

    private static IBody WithHum(IBody body, double mainsHz) =>
        body.WithEcg((timeS, ecg) => ecg + (100 * double.SinPi(2 * mainsHz * timeS)));

    /// <summary>The last two seconds of each minute are replaced.</summary>
    private static IBody WithGaps(IBody body, double ecgInGap, double ppgInGap)
    {
        static bool IsInGap(double timeS) => timeS % 60 > 58;

        return body.WithEcg((timeS, ecg) => IsInGap(timeS) ? ecgInGap : ecg)
            .WithPpg((timeS, ppg) => IsInGap(timeS) ? ppgInGap : ppg);
    }
}
