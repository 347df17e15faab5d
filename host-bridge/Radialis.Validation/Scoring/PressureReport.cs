using System.Text.Json.Serialization;
using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;

namespace Radialis.Validation.Scoring;

/// <summary>
/// One model under one regimen, over all subjects. A null model is holding the cuff, on our own model's readings.
/// </summary>
internal sealed record ModelScore(
    Regimen Regimen,
    ModelKind? Model,
    int Readings,
    ErrorStatistics Sbp,
    ErrorStatistics Dbp
);

internal sealed class PressureReport(IReadOnlyList<Trial> trials)
{
    public int Subjects => trials.Where(WasScored).DistinctBy(trial => trial.Subject).Count();

    public IReadOnlyList<ModelScore> Scores { get; } = ScoreEveryModel(trials);

    public FallReport? Falls { get; } = FallReport.Of(trials);

    [JsonIgnore]
    public IReadOnlyList<Trial> Trials => trials;

    public ModelScore this[Regimen regimen, ModelKind model] =>
        Scores.Single(score => score.Regimen == regimen && score.Model == model);

    private static bool WasScored(Trial trial) => trial.Windows.Count > 0;

    private static List<ModelScore> ScoreEveryModel(IEnumerable<Trial> trials)
    {
        var scores = new List<ModelScore>();
        var groups = trials.Where(WasScored).GroupBy(trial => (trial.Regimen, trial.Model)).OrderBy(group => group.Key);
        foreach (IGrouping<(Regimen Regimen, ModelKind Model), Trial> group in groups)
        {
            if (group.Key.Model == ModelKind.Radialis)
            {
                scores.Add(Score(group, model: null));
            }

            scores.Add(Score(group, group.Key.Model));
        }

        return scores;
    }

    /// <param name="trials">Of one model under one regimen.</param>
    /// <param name="model">Null scores holding the cuff in their place.</param>
    private static ModelScore Score(IEnumerable<Trial> trials, ModelKind? model)
    {
        Comparison Scored(Comparison comparison) => model is null ? comparison.Holding : comparison;

        TrackingWindow[][] subjects =
        [
            .. trials.GroupBy(trial => trial.Subject).Select(own => own.SelectMany(trial => trial.Windows).ToArray()),
        ];
        return new ModelScore(
            trials.First().Regimen,
            model,
            Readings: trials.Sum(trial => trial.Readings),
            Sbp: new ErrorStatistics(subjects.Select(windows => windows.Select(window => Scored(window.Sbp)))),
            Dbp: new ErrorStatistics(subjects.Select(windows => windows.Select(window => Scored(window.Dbp))))
        );
    }
}
