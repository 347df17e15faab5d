using Radialis.Validation.Scoring;
using Radialis.Validation.Scoring.Wrist;

namespace Radialis.Tests.Validation;

/// <summary>Arm, body and force through the whole stack.</summary>
public class WristAccuracyTests
{
    [RecordingsTheory]
    [InlineData(
        "fallalld-wrist",
        "arm_class 97 100",
        "lift_cm 0 10",
        "stand_up_precision 85 100",
        "stand_up_recall 60 100"
    )]
    [InlineData("broad-imu-mocap", "tilt_rms_deg 0 2")]
    [InlineData(
        "dsads-postures",
        "false_stand_ups 0 0",
        "walking_gated 99 100",
        "rest_gated 0 15",
        "posture_right 90 100"
    )]
    [InlineData("pwa-radial", "radial_complete 100 100")]
    [InlineData("prcp-tilt", "initial_fall_met 40 50")]
    public void Recordings_keep_their_figures(string set, params string[] bounds)
    {
        IReadOnlyList<WristFigure> figures = new FolderValidation().Run(Repo.Data(set)).Single().Wrist!;

        Assert.All(bounds, bound => AssertWithin(bound, figures));
        Assert.DoesNotContain(figures, figure => figure.Name == "classic_fall_met");
    }

    [RecordingsFact]
    public void Arterial_lines_fed_as_force_come_through_a_drift()
    {
        string[] headers = Directory.GetFiles(Repo.Data("uci-cuffless"), "p1*.hea");

        WristFigure medianCorrelation = Tonometry.ScoreArterial(headers).First();

        Assert.InRange(medianCorrelation.Value, 0.98, 1);
    }

    [Fact]
    public void Raising_a_simulated_arm_does_not_read_as_a_fall()
    {
        List<WristFigure> figures = SimulatedArm.Score();
        Dictionary<string, double> mmHg = figures.ToDictionary(figure => figure.Name, figure => figure.Value);

        Assert.True(
            mmHg["arm_shift_raised"] <= 5 && mmHg["arm_shift"] <= 6 && mmHg["arm_shift_uncorrected"] > 15,
            string.Join(", ", mmHg)
        );
    }

    /// <summary>A bound is a figure's name, its least value and its most, with spaces between.</summary>
    private static void AssertWithin(string bound, IReadOnlyList<WristFigure> figures)
    {
        string[] words = bound.Split(' ');
        string name = words[0];
        double least = Command.Number(words[1]);
        double most = Command.Number(words[2]);

        Assert.Contains(figures, figure => figure.Name == name);
        Assert.All(figures.Where(figure => figure.Name == name), figure => Assert.InRange(figure.Value, least, most));
    }
}
