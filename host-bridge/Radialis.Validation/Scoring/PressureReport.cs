using System.Text.Json.Serialization;
using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;

namespace Radialis.Validation.Scoring;

/// <summary>One model under one regimen, over all subjects. A null model is holding the cuff, on our own model's readings.</summary>
internal sealed record ModelScore(
    Regimen Regimen,
    ModelKind? Model,
    int Readings,
    ErrorStatistics Sbp,
    ErrorStatistics Dbp
);

internal sealed class PressureReport(IReadOnlyList<Trial> trials)
{
    public int Subjects => trials.Where(trial => trial.Windows.Count > 0).DistinctBy(trial => trial.Subject).Count();

    public IReadOnlyList<ModelScore> Scores { get; } =
    [
        .. trials
            .Where(trial => trial.Windows.Count > 0)
            .GroupBy(trial => (trial.Regimen, trial.Model))
            .OrderBy(group => group.Key)
            .SelectMany(
                IEnumerable<ModelScore> (group) =>
                    group.Key.Model == ModelKind.Radialis
                        ? [Score(group, null, one => one.Holding), Score(group, group.Key.Model, one => one)]
                        : [Score(group, group.Key.Model, one => one)]
            ),
    ];

    [JsonIgnore]
    public IReadOnlyList<Trial> Trials => trials;

    public ModelScore this[Regimen regimen, ModelKind model] =>
        Scores.Single(score => (score.Regimen, score.Model) == (regimen, model));

    private static ModelScore Score(IEnumerable<Trial> trials, ModelKind? model, Func<Comparison, Comparison> view) =>
        new(
            trials.First().Regimen,
            model,
            trials.Sum(trial => trial.Readings),
            new ErrorStatistics(trials.Select(trial => trial.Windows.Select(window => view(window.Sbp)))),
            new ErrorStatistics(trials.Select(trial => trial.Windows.Select(window => view(window.Dbp))))
        );
}
