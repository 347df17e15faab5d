using System.Net;
using Radialis.Analysis.Pressure;
using Radialis.Analysis.Scoring;
using Radialis.Reporting;
using Radialis.Validation.Scoring;

namespace Radialis.Validation.Pages;

/// <summary>One set's part of the page: plots of the default model in its first regimen, and every table.</summary>
internal sealed class PressureSetModel
{
    private readonly ModelScore _score;
    private readonly List<Trial> _trials;

    public PressureSetModel(SetReport set, PressureReport report)
    {
        Regimen regimen = report.Scores[0].Regimen;
        _score = report[regimen, ModelKind.Radialis];
        _trials = report
            .Trials.Where(trial => trial.Regimen == regimen && trial.Model == ModelKind.Radialis)
            .Where(trial => trial.Windows.Count > 0)
            .ToList();
        Name = set.Set;
        PlottedRegimen = SharedSensor.Title(ValidationTables.Describe(regimen), [set]);
        Tables = [.. ValidationTables.Models(set)];
    }

    public string Name { get; }

    public string PlottedRegimen { get; }

    /// <summary>In the order that <see cref="PlotData"/> has them.</summary>
    public IEnumerable<string> Subjects => _trials.Select(trial => trial.Session);

    /// <summary>One for each regimen.</summary>
    public List<Table> Tables { get; }

    /// <summary>What validation.js draws, with the names that it expects.</summary>
    public object PlotData =>
        new { SBP = Series(window => window.Sbp, _score.Sbp), DBP = Series(window => window.Dbp, _score.Dbp) };

    private static object Course(Trial trial, Func<TrackingWindow, Comparison> pressureOf)
    {
        List<Comparison> comparisons = [.. trial.Windows.Select(pressureOf)];
        return new
        {
            // Plotly reads markup in its labels.
            name = WebUtility.HtmlEncode(trial.Session),
            minutes = trial.Windows.Select(window => Rounded(window.StartS / 60)),
            reference = comparisons.Select(comparison => Rounded(comparison.Reference)),
            held = comparisons.Select(comparison => Rounded(comparison.Held)),
            estimate = comparisons.Select(comparison => Rounded(comparison.Estimate)),
            sd = comparisons.Select(comparison => Rounded(comparison.Sd)),
        };
    }

    // JSON has no NaN, and a plot needs no more digits.
    private static double? Rounded(double? value) =>
        value is { } number && double.IsFinite(number) ? Math.Round(number, 2) : null;

    private object Series(Func<TrackingWindow, Comparison> pressureOf, ErrorStatistics errors)
    {
        double?[] lines = [Rounded(errors.LowerLimit), Rounded(errors.MeanError), Rounded(errors.UpperLimit)];
        return new { lines, subjects = _trials.Select(trial => Course(trial, pressureOf)) };
    }
}
