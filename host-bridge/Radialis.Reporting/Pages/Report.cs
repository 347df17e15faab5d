using Radialis.Core;
using Radialis.Reporting.Components;
using Radialis.Reporting.Strips;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Days;
using Radialis.Store.Strips;

namespace Radialis.Reporting.Pages;

/// <summary>The report for a doctor, as figures or as a page of two sheets and one for each ECG strip.</summary>
internal sealed class Report
{
    private readonly Database _database;
    private readonly History _history;
    private readonly ZonedRange _shown;
    private readonly DaySummary _summary;
    private readonly CuffCheck _cuffCheck;

    public Report(Database database, History history, ZonedRange shown)
    {
        _database = database;
        _history = history;
        _shown = shown;
        _summary = DaySummary.Of(history, shown);
        if (_summary.Means.Count == 0)
        {
            string advice = history.Extent is { } stored
                ? $"The store has them {shown with { Range = stored }}."
                : "Pull the device's log with 'radialis sync'.";
            throw new ExplainedException($"{history.Wearer.Name} has no beats {shown}. {advice}");
        }

        _cuffCheck = new CuffCheck(history, shown, _summary.Figures);
    }

    /// <summary>What <c>--json</c> prints.</summary>
    public object Figures() =>
        new
        {
            Wearer = _history.Wearer.Name,
            Simulated = _history.SourcesIn(_shown.Range).Contains(Sources.Simulated),
            From = Iso(_shown.Range.FromS),
            Until = Iso(_shown.Range.UntilS),
            _summary.Figures,
            Nights = _summary.WornNights.Select(NightFigures),
            _history.Basis,
            _cuffCheck.Warnings,
        };

    public string Page()
    {
        var model = new ReportModel(_database, _history, _shown, _summary, _cuffCheck);
        var strips = new StripSheetsModel(new EcgStrips(_database, _history), _history, _shown);
        return PageRenderer.Render(ReportPage.For(model, strips));
    }

    private object NightFigures(Night night) =>
        new
        {
            Asleep = Iso(night.Span.FromS),
            Awake = Iso(night.Span.UntilS),
            night.Source,
        };

    private string? Iso(double utcS) => IsoTime.Format(_shown.Zone.Local(utcS));
}
