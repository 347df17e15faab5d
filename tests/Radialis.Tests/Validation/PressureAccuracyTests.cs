using MathNet.Numerics.Statistics;
using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Validation.Replay;
using Radialis.Validation.Scoring;

namespace Radialis.Tests.Validation;

/// <summary>Pressure through the whole stack, on real recordings.</summary>
public class PressureAccuracyTests
{
    private static readonly Lazy<SetReport> Uci = new(() =>
        new FolderValidation().Run(Repo.Data("uci-cuffless")).Single()
    );
    private static readonly PatientRecords FallingPatient = new("", [Repo.Data("uci-cuffless/p1_0408.hea")]);

    [RecordingsFact]
    public void It_clearly_beats_holding_the_cuff_whose_error_is_the_known_one()
    {
        PressureReport report = Uci.Value.Pressure!;
        ModelScore once = report[Regimen.OneReading, ModelKind.Radialis];
        ModelScore often = report[Regimen.EveryTenMinutes, ModelKind.Radialis];

        Assert.Equal(
            (30, 13.3, 7.2),
            (report.Subjects, Math.Round(once.Sbp.HoldMae, 1), Math.Round(once.Dbp.HoldMae, 1))
        );
        Assert.InRange(once.Sbp.Ratio, 0, 0.68);
        Assert.InRange(once.Dbp.Ratio, 0, 0.78);
        Assert.InRange(often.Sbp.Ratio, 0, 0.80);
        Assert.InRange(once.Sbp.WithValuePercent, 90, 100);
        Assert.InRange(report.Falls!.ShownPercent, 50, 100);
        Assert.All([once.Sbp, once.Dbp, often.Sbp, often.Dbp], errors =>
            Assert.InRange(errors.IntervalHoldsPercent, 90, 98)
        );
        Assert.Equal(6 * (Enum.GetValues<ModelKind>().Length + 1), report.Scores.Count);
    }

    [RecordingsFact]
    public void Hindsight_clearly_beats_a_straight_line_between_the_readings_whose_error_is_the_known_one()
    {
        HindsightReport report = Uci.Value.Hindsight!;

        Assert.Equal((30, 101, 6.4), (report.Subjects, report.Readings, Math.Round(report.Sbp.LineMae, 1)));
        Assert.InRange(report.Sbp.RatioToLine, 0, 0.80);
        Assert.All([report.Sbp, report.Dbp], score => Assert.InRange(score.Errors.IntervalHoldsPercent, 90, 98));
        Assert.Equal(
            Uci.Value.Pressure![Regimen.EveryTenMinutes, ModelKind.Radialis].Sbp.Mae,
            report.Sbp.DeviceMae,
            1e-9
        );
    }

    [RecordingsFact]
    public void The_shipped_prior_and_a_held_out_one_are_what_the_data_give()
    {
        PatientPoints[] people = new FolderValidation().ReadPeople([Repo.Data("uci-cuffless"), Repo.Data("cves")]);
        PatientPoints recordedTwice = people.First(person => person.Sessions.Length == 2);

        Prior fromEveryone = PatientPoints.Learn(people);
        Prior withoutOne = PatientPoints.Learn(people.Where(person => person != recordedTwice));

        AssertSameSlopes(fromEveryone, PriorFile.Shipped.Prior);
        Assert.All(recordedTwice.Records, record => AssertSameSlopes(withoutOne, PriorFile.Shipped.Without([record])));
        Assert.Equal(people.Select(person => person.Records), PriorFile.Shipped.HeldOut.Select(held => held.Records));
    }

    [RecordingsFact]
    public void On_steady_patients_with_noisy_pulses_whom_it_never_learned_from_it_loses_little_to_holding_the_cuff()
    {
        PressureReport report = new FolderValidation().Run(Repo.Data("challenge2015")).Single().Pressure!;

        Assert.InRange(report[Regimen.OneReading, ModelKind.Radialis].Sbp.Ratio, 0, 1.05);
    }

    [RecordingsFact]
    public void Each_lesser_repair_of_the_monitor_leaves_more_of_its_delay_in_the_arrival_times()
    {
        (double MedianMs, double SpreadMs) ArrivalTimes(MonitorRepair repair)
        {
            using var patient = new Patient(new PatientRecords("", [Repo.Data("bidmc/bidmc07.hea")]), repair);
            double[] arrivalsMs = [.. patient.Beats.Select(beat => beat.TrustedPatMs).OfType<double>()];
            return (arrivalsMs.Median(), arrivalsMs.InterquartileRange());
        }

        (double fullMs, double fullSpreadMs) = ArrivalTimes(MonitorRepair.Full);
        (double constantMs, double constantSpreadMs) = ArrivalTimes(MonitorRepair.Constant);

        Assert.Equal(fullMs, constantMs, 10.0);
        Assert.InRange(constantSpreadMs, 1.5 * fullSpreadMs, 40);
        Assert.InRange(ArrivalTimes(MonitorRepair.None).MedianMs, fullMs + 110, 700);
    }

    [RecordingsFact]
    public void Estimated_SBP_falls_as_the_arterial_line_does()
    {
        using var patient = new Patient(FallingPatient);

        IReadOnlyList<TrackingWindow> windows = CuffProtocols.Run(patient, ModelKind.Radialis).First().Windows;
        double[] estimates = [.. windows.Select(window => window.Sbp.Estimate!.Value)];

        Assert.InRange(Correlation.Pearson(estimates, windows.Select(window => window.Sbp.Reference)), 0.9, 1);
        double realFallMmHg = windows[0].Sbp.Held - windows.Min(window => window.Sbp.Reference);
        Assert.InRange(windows[0].Sbp.Held - estimates.Min(), realFallMmHg / 3, realFallMmHg);
    }

    [RecordingsFact]
    public void The_pressure_stage_run_again_on_logged_beats_gives_what_the_device_gave_under_every_model()
    {
        using var patient = new Patient(FallingPatient);
        CuffReading[] readings = [new(60, 163, 75), new(300, 130, 62)];

        // A calibration takes a few seconds to reach the device, and the link's traffic nudges its clock.
        static IEnumerable<double> SettledSbp(List<Beat> beats) =>
            beats.Where(beat => beat.TimeS is (> 66 and < 299) or > 306).Select(beat => beat.Sbp ?? 0);

        Assert.All(Enum.GetValues<ModelKind>(), kind =>
        {
            var fitter = new ModelFitter(kind, patient.Prior);

            List<Beat> fromDevice = patient.Replay(readings, fitter);
            List<Beat> reestimated = CuffProtocols.Estimate(patient, fitter, readings);

            Assert.Equal(SettledSbp(fromDevice), SettledSbp(reestimated), (a, b) => Math.Abs(a - b) <= 0.5);
        });
    }

    [RecordingsFact]
    public void Changing_or_removing_the_arterial_line_and_a_later_cuff_reading_change_no_estimate()
    {
        using Recording recording = Recording.Open(FallingPatient.Paths[0]);
        using Recording falsified = WithArterialLineReversed(recording);
        var oneReading = new ReplayOptions { Cuff = [new CuffReading(60, 163, 75)] };
        var twoReadings = new ReplayOptions { Cuff = [.. oneReading.Cuff, new CuffReading(247, 100, 60)] };

        List<Beat> plain = Replayer.Beats(recording, oneReading);
        List<Beat> later = Replayer.Beats(recording, twoReadings);

        Assert.Equal(plain, Replayer.Beats(recording.Only(ChannelRole.Ecg, ChannelRole.Ppg), oneReading));
        Assert.Equal(plain, Replayer.Beats(falsified, oneReading));
        Assert.Equal(plain.Where(beat => beat.TimeS < 247), later.Where(beat => beat.TimeS < 247));
        Assert.NotEqual(plain[^9].Sbp, later[^9].Sbp);
    }

    [RecordingsTheory]
    [InlineData("bidmc/bidmc07.hea", true)]
    [InlineData("challenge2015/f362s.hea", true)]
    [InlineData("challenge2015/a556s.hea", false)]
    [InlineData("challenge2015/v292s.hea", false)]
    public void The_sawtooth_is_found_where_the_monitor_has_one(string record, bool present)
    {
        using Recording recording = Recording.Open(Repo.Data(record));

        Assert.Equal(present, new Replayer(recording).Delay.HasSawtooth);
    }

    private static void AssertSameSlopes(Prior expected, Prior actual)
    {
        double[] expectedSlopes = [.. expected.Sbp.Slopes, .. expected.Dbp.Slopes];
        double[] actualSlopes = [.. actual.Sbp.Slopes, .. actual.Dbp.Slopes];
        Assert.Equal(expectedSlopes, actualSlopes, (a, b) => Math.Abs(a - b) <= 2e-5);
    }

    private static Recording WithArterialLineReversed(Recording recording)
    {
        double[] reversedMmHg = [.. recording[ChannelRole.Abp]!.ReadAll().Reverse()];
        var channels = new Dictionary<ChannelRole, Channel>
        {
            [ChannelRole.Ecg] = recording[ChannelRole.Ecg]!,
            [ChannelRole.Ppg] = recording[ChannelRole.Ppg]!,
            [ChannelRole.Abp] = new ArrayChannel("ABP", "mmHg", 125, reversedMmHg),
        };
        return new Recording("", channels, []);
    }
}
