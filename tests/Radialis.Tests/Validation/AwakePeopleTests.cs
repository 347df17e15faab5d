using System.Globalization;
using System.Text.Json;
using MathNet.Numerics.Statistics;
using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Analysis.Waves;
using Radialis.Core;
using Radialis.Recordings;
using Radialis.Validation.Scoring;

namespace Radialis.Tests.Validation;

/// <summary>Pressure in recordings with no PPG, where the pulse is timed on the pressure wave.</summary>
public sealed class AwakePeopleTests : IDisposable
{
    private const double RateHz = 250;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [RecordingsFact]
    public void It_beats_holding_the_cuff_whose_error_is_the_known_one_and_shows_little_of_a_fall()
    {
        SetReport set = new FolderValidation().Run(Repo.Data("cves")).Single();
        PressureReport report = set.Pressure!;
        ModelScore once = report[Regimen.OneReading, ModelKind.Radialis];

        Assert.True(set.TimedOnReference);
        Assert.Equal((34, 45), (report.Subjects, once.Readings));
        Assert.Equal(7.7, once.Sbp.HoldMae, 0.1);
        Assert.Equal(3.2, once.Dbp.HoldMae, 0.1);
        Assert.All([once.Sbp, once.Dbp], errors => Assert.InRange(errors.Ratio, 0, 0.90));
        Assert.All([once.Sbp, once.Dbp], errors => Assert.InRange(errors.IntervalHoldsPercent, 90, 98));
        Assert.InRange(once.Sbp.WithValuePercent, 95, 100);

        // The docs say that it is about a sixth.
        Assert.Equal(8, report.Falls!.Subjects);
        Assert.Equal(-26, report.Falls.RealMmHg, 1.0);
        Assert.InRange(report.Falls.ShownPercent, 12, 22);
    }

    [RecordingsTheory]
    [InlineData(40, 1)]
    [InlineData(-20, 1.6)]
    [InlineData(30, 0.5)]
    public void A_change_in_the_waves_level_or_size_reaches_the_reference_and_not_the_device(double mmHg, double times)
    {
        using Patient plain = Session("plain", (_, value) => value);
        using Patient changed = Session("changed", Changed);
        double Changed(double timeS, double value) =>
            double.Lerp(value, mmHg + (times * value), Math.Clamp((timeS - 50) / 30, 0, 1));
        static List<Beat> LateBeats(Patient patient) =>
            patient
                .Replay([patient.Windows[0].Rounded()], ModelFitter.Default)
                .FindAll(beat => beat is { TimeS: > 90, Sbp: not null });

        List<Beat> before = LateBeats(plain);
        List<Beat> after = LateBeats(changed);

        Assert.InRange(Math.Abs(changed.Windows[^1].Sbp - plain.Windows[^1].Sbp), 25, 100);
        Assert.Null(changed.Recording[ChannelRole.Abp]);
        Assert.InRange(before.Count, 40, 100);
        Assert.Equal(before.Select(beat => beat.Sbp ?? 0), after.Select(beat => beat.Sbp ?? 0), WithinHalfAMmHg);
        Assert.Equal(1, MeanHeight(after) / MeanHeight(before), 0.02);

        static bool WithinHalfAMmHg(double a, double b) => Math.Abs(a - b) <= 0.5;
        static double MeanHeight(List<Beat> beats) => beats.Average(beat => beat.AmplitudePercent ?? 0);
    }

    [Fact]
    public void The_pulse_points_up_with_an_RMS_of_1_and_a_flat_pause_is_not_blown_up()
    {
        static double SizeMmHg(double timeS) => timeS < 40 ? 20 : 0.2;
        Signal wave = new Signal(new double[(int)(80 * RateHz)], RateHz).Map(
            (_, i) => 100 + (SizeMmHg(i / RateHz) * double.SinPi(2.5 * i / RateHz))
        );

        Signal pulse = PressureWave.AsPulse(wave);

        Assert.Equal(1, pulse.Between(10, 30).Values.RootMeanSquare(), 0.01);
        Assert.Equal(Math.Sqrt(2), pulse.At(20.2), 0.02);
        Assert.Equal(0.1, pulse.Between(55, 70).Values.Max(), 0.01);
    }

    [RecordingsFact]
    public void Validate_says_beside_the_figures_that_timing_and_reference_share_a_sensor()
    {
        const string Warning = "timing and reference share one sensor";
        string folder = Repo.Data("valsalva-cnap");

        string tables = Command.Succeed("validate", folder, "--out", _scratch["page.html"]).Out;
        string json = Command.Succeed("validate", folder, "--json").Out;

        Assert.Matches($@"Pressure by .*{Warning}.*\n.*\nvalsalva-cnap \(4\)\* ", tables);
        Assert.Matches($@"Falls: .*{Warning}.*\n.*\nvalsalva-cnap \(\d\)\* ", tables);
        Assert.Contains(Warning, File.ReadAllText(_scratch["page.html"]), StringComparison.Ordinal);
        JsonElement set = JsonDocument.Parse(json).RootElement.GetProperty("sets")[0];
        Assert.True(set.GetProperty("timed_on_reference").GetBoolean());
        Assert.InRange(
            set.GetProperty("pressure").GetProperty("falls").GetProperty("real_mm_hg").GetDouble(),
            -60,
            -20
        );
    }

    [RecordingsFact]
    public void A_folder_of_too_few_people_is_not_learned_from()
    {
        ExplainedException error = Assert.Throws<ExplainedException>(() =>
            new FolderValidation().ReadPeople([Repo.Data("valsalva-cnap")])
        );

        Assert.Matches(@"valsalva-cnap has [1-4] usable patients.* at least five", error.Message);
    }

    /// <summary>The first 135 s of a real record, with its pressure altered, by way of a file.</summary>
    private Patient Session(string name, Func<double, double, double> alter)
    {
        using Recording real = Recording.Open(Repo.Data("cves/s0389_tilt.hea"));
        double[] ecg = real[ChannelRole.Ecg]!.ReadAll();
        double[] mmHg = real[ChannelRole.Abp]!.ReadAll();
        string Row(int i) =>
            string.Create(CultureInfo.InvariantCulture, $"{i / RateHz},{ecg[i]},{alter(i / RateHz, mmHg[i])}");

        IEnumerable<string> rows = Enumerable.Range(0, (int)(135 * RateHz)).Select(Row);
        string path = _scratch.Write($"{name}.csv", string.Join('\n', rows.Prepend("time_s,ecg,abp")));
        return new Patient(new PatientRecords(name, [path]).AsSessionsWithoutPpg().Single());
    }
}
