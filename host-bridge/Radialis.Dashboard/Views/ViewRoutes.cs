using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http;
using Radialis.Core;
using Radialis.Dashboard.Layout;
using Radialis.Dashboard.Views.Calibration;
using Radialis.Dashboard.Views.Day;
using Radialis.Dashboard.Views.Standing;
using Radialis.Dashboard.Views.Trends;
using Radialis.Reporting.Charts;
using Radialis.Reporting.Components;
using Radialis.Reporting.Pages;
using Radialis.Reporting.Strips;
using Radialis.Reporting.Text;
using Radialis.Store;
using Radialis.Store.Days;
using Radialis.Store.Strips;

namespace Radialis.Dashboard.Views;

/// <summary>The addresses of the views of the store, and of the changes they make.</summary>
/// <param name="storePath">It need not exist yet.</param>
/// <param name="asLogged">Whether pressures are the device's own.</param>
internal sealed class ViewRoutes(string storePath, bool asLogged)
{
    private static readonly StoreView[] Views =
    [
        new(Tab.Day, request => DayView.For(new DayModel(request))),
        new(Tab.Trends, request => TrendsView.For(TrendsModel.Read(request))),
        new(Tab.Calibration, request => CalibrationView.For(new CalibrationModel(request))),
        new(Tab.StandUps, request => StandUpView.For(new StandUpModel(request))),
    ];

    public void Map(WebApplication app)
    {
        foreach (StoreView view in Views)
        {
            Task SendView(HttpContext context, ViewRequest? request) => Answer.Page(context, Page(view, request));

            app.MapGet(view.Tab.Path, WithStore(SendView));
        }

        app.MapGet("/api/day", WithWearer(SendZoomedChart));
        app.MapGet("/report", WithWearer(SendReport));
        app.MapGet("/ecg-strip", WithWearer(SendStripSamples));

        void MapChange(string path, Func<ViewRequest, string> change) =>
            app.MapPost(path, WithWearer((context, request) => Answer.Text(context, change(request))));

        MapChange("/notes", StoreChanges.AddNote);
        MapChange("/notes/remove", StoreChanges.RemoveNote);
        MapChange("/night", StoreChanges.CorrectNight);
        MapChange("/calibration", StoreChanges.AddCuffReading);
        MapChange("/calibration/confirm", StoreChanges.ConfirmCuffReading);
        MapChange("/calibration/remove", StoreChanges.RemoveCuffReading);
    }

    /// <summary>Renders each view once and drops it, so that its code is compiled by the time a browser asks.</summary>
    public void WarmUp()
    {
        try
        {
            using Database? database = OpenIfPresent();
            ViewRequest? request = ViewRequest.To(database, _ => null, asLogged);
            foreach (StoreView view in Views)
            {
                PageRenderer.Write(TextWriter.Null, Page(view, request));
            }

            // Only the longest view runs the estimate often enough for the runtime to optimise it.
            if (ViewRequest.To(database, name => name == "by" ? TrendPeriod.All[^1].Key : null, asLogged) is { } year)
            {
                TrendsModel.Read(year);
            }
        }
        catch (ExplainedException)
        {
            // The first request will say so.
        }
    }

    private static RenderFragment Page(StoreView view, ViewRequest? request)
    {
        if (request is null)
        {
            return ViewLayout.For(new LayoutModel(view.Tab, NothingStored.Fragment));
        }

        var layout = new LayoutModel(view.Tab, view.Read(request))
        {
            Wearers = request.Wearers,
            ShownWearerId = request.Wearer.Id,
            Caveat = DayText.Caveat(request.History, TimeRange.Always),
            Links = request.Links,
        };
        return ViewLayout.For(layout);
    }

    /// <summary>The day chart's data for the seconds that were asked for.</summary>
    private static Task SendZoomedChart(HttpContext context, ViewRequest request)
    {
        double? fromS = request.UtcS("from");
        double? untilS = request.UtcS("until");
        if (fromS is null || untilS is null || untilS <= fromS)
        {
            throw new UsageException("Give 'from' and a later 'until', in seconds since 1970.");
        }

        var shown = new ZonedRange(new TimeRange(fromS.Value, untilS.Value), request.History.Zone(fromS.Value));
        return Answer.Data(context, new DayChart(request.Database, request.History, shown));
    }

    private static Task SendReport(HttpContext context, ViewRequest request)
    {
        string? from = request["from"];
        string? to = request["to"];
        ZonedRange shown = from is null && to is null ? request.Day() : ZonedRange.Parse(from, to, request.History);
        string page = new Report(request.Database, request.History, shown).Page();

        string firstDate = shown.Format(shown.Range.FromS, "uuuu-MM-dd");
        context.Response.Headers.ContentDisposition = $"attachment; filename=radialis-{firstDate}.html";
        return Answer.Page(context, page);
    }

    private static Task SendStripSamples(HttpContext context, ViewRequest request)
    {
        // A sync since the page was drawn may have moved the time a little. No two strips are this close.
        const double SlackS = 5;
        double pressS = request.UtcS("press") ?? throw new UsageException("Give 'press', in seconds since 1970.");
        var around = new ZonedRange(new TimeRange(pressS - SlackS, pressS + SlackS), request.History.Zone(pressS));
        var strips = new EcgStrips(request.Database, request.History);
        EcgStrip strip = strips.In(around.Range).Select(strips.Read).FirstOrDefault()
            ?? throw new ExplainedException("The store has no strip of ECG at that time. Open the Day view again.");

        string time = around.Format(pressS, "uuuu-MM-dd-HHmmss");
        context.Response.Headers.ContentDisposition = $"attachment; filename=radialis-ecg-{time}.csv";
        return Answer.Text(context, StripCsv.Of(strip));
    }

    /// <summary>Opens the store for each request. The answer is given null while the store has no wearer.</summary>
    private RequestDelegate WithStore(Func<HttpContext, ViewRequest?, Task> answer) =>
        async context =>
        {
            IFormCollection form = await PostedForm.ReadAsync(context);
            string? ReadField(string name) =>
                form[name].FirstOrDefault() ?? context.Request.Query[name].FirstOrDefault();

            using Database? database = OpenIfPresent();
            await answer(context, ViewRequest.To(database, ReadField, asLogged));
        };

    /// <summary>The same, for an answer that cannot be given without a wearer.</summary>
    private RequestDelegate WithWearer(Func<HttpContext, ViewRequest, Task> answer)
    {
        Task AnswerOrRefuse(HttpContext context, ViewRequest? request)
        {
            if (request is null)
            {
                throw new ExplainedException("Nothing is stored yet. Pull the device's log first.");
            }

            return answer(context, request);
        }

        return WithStore(AnswerOrRefuse);
    }

    private Database? OpenIfPresent() => File.Exists(storePath) ? Database.Open(storePath, create: false) : null;

    /// <param name="Tab">Its address and name.</param>
    /// <param name="Read">Makes its model from the store, and gives the markup that shows it.</param>
    private sealed record StoreView(Tab Tab, Func<ViewRequest, RenderFragment> Read);
}
